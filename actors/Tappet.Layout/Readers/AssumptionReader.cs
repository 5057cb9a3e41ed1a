using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>The named assumptions that a proof may rest on.</summary>
internal sealed class AssumptionReader
{
    public const string Kind = "assumption";

    private readonly Dictionary<string, string> wordings = [];

    public AssumptionReader(ConfigObject top)
    {
        top.MarkAsRemark("assumptions");
        foreach (var field in top.Declarations("assumptions"))
        {
            var name = field.Key.Trim();
            top.Draft.Names.Declare(new Item("", Kind, name), field.Place);
            if (Spelling.Key(name) == World.TrainsStopInTime)
            {
                top.Fault(
                    field.Place,
                    $"{Spelling.Quote(name)} is the name of a built-in assumption",
                    "Choose another name."
                );
            }

            if (top.AsText(field.Value, name) is not { } wording)
            {
                continue;
            }

            wordings[name] = wording.Text.Trim();
            if (wordings[name].Length == 0)
            {
                top.Fault(
                    wording.Place,
                    $"assumption {name} has no wording",
                    "Say in a sentence what is taken on trust."
                );
            }
        }
    }

    public IReadOnlyDictionary<string, string> Wordings => wordings;
}
