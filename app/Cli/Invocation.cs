using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Tappet.Layout;
using Tappet.Layout.Text;

namespace Tappet.App.Cli;

/// <summary>One use of a command: what it was given, and where it writes.</summary>
internal sealed class Invocation(ParseResult parsed) : IReportOutput
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>For results.</summary>
    public TextWriter Out => parsed.InvocationConfiguration.Output;

    /// <summary>For progress and faults.</summary>
    public TextWriter Error => parsed.InvocationConfiguration.Error;

    public bool WantsJson => parsed.CommandResult.Command.Options.OfType<JsonOption>().Any(parsed.GetValue);

    public T? Value<T>(Option<T> option) => parsed.GetValue(option);

    public T Value<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public Railway Load(RailwayArgument railway) => Railways.Load(Value(railway));

    /// <summary>Writes a result with camel-case keys and kebab-case enums.</summary>
    public void WriteJson(object result) => Out.WriteLine(JsonSerializer.Serialize(result, Json));
}
