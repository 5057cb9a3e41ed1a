using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>
/// Reads the "mqtt" settings. Each piece of equipment has topics and words by default, and "topics" and "words" change
/// them.
/// </summary>
internal static class MqttReader
{
    private static readonly TimeSpan ShortestSilence = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private static readonly string[] Keys =
    [
        "broker",
        "username",
        "password",
        "authority",
        "prefix",
        "silence",
        "lamp-proving",
        "topics",
        "words",
    ];

    public static MqttSettings? Read(ConfigObject node, Division division, Territory own)
    {
        if (node.Child("mqtt", Keys) is not { } data)
        {
            return null;
        }

        data.Require("broker", "\"127.0.0.1:1883\"");
        var machines = division.Interlocking.Network.Machines;
        var read = machines
            .SelectMany(machine => machine.Inputs)
            .Where(input => division.Keeper(input.Source) == own && !Interlocking.FollowsClock(input.Source))
            .DistinctBy(input => input.Source)
            .ToList();
        var driven = machines
            .Where(machine => division.Host(machine.Index) == own)
            .SelectMany(machine => machine.Outputs)
            .Where(output => output.IsDriven)
            .ToList();
        var unproved =
            data.YesOrNo("lamp-proving") == false ? read.FindAll(input => input.Source.Kind == Kinds.Signal) : [];
        string prefix = Topic(data, "prefix") ?? "tappet";
        var topics = Topics(data, [.. read.Select(input => input.Source)], [.. driven.Select(output => output.Item)]);
        var words = Words(data, [.. read.Select(input => (input.Source.Kind, input.Variable.Values))]);
        string TopicOf(Item item, string direction) =>
            topics.GetValueOrDefault((item, direction))
            ?? $"{prefix}/{item.Path.Replace('+', '_').Replace('#', '_')}/{direction}";

        var inputs = read.Except(unproved)
            .Select(input => new WiredInput(input.Source, TopicOf(input.Source, "state"), Payloads(input, words)))
            .ToList();
        var outputs = driven
            .Select(output => new WiredOutput(output.Item, TopicOf(output.Item, "set"), output.Value.Values))
            .ToList();
        CheckTopicsDiffer(data, inputs, outputs);
        var silence = Silence(data);
        if (data.HostPort("broker") is not { } broker)
        {
            return null;
        }

        return new(broker, prefix, inputs, outputs)
        {
            Username = data.Text("username")?.Text,
            Password = data.Text("password")?.Text,
            Authority = Authority(data),
            Silence = silence,
            Unproved = [.. unproved.Select(input => input.Source)],
        };
    }

    private static void CheckTopicsDiffer(ConfigObject data, List<WiredInput> inputs, List<WiredOutput> outputs)
    {
        var uses = inputs
            .Select(input => (input.Topic, input.Item))
            .Concat(outputs.Select(output => (output.Topic, output.Item)));
        foreach (var shared in uses.GroupBy(use => use.Topic).Where(group => group.Count() > 1))
        {
            string users = string.Join(" and ", shared.Select(use => use.Item));
            data.DefiniteFault(
                data.PlaceOf("topics"),
                $"the topic {Spelling.Quote(shared.Key)} is used by {users}",
                "Give each input and output its own."
            );
        }
    }

    private static TimeSpan Silence(ConfigObject data)
    {
        var silence = data.Duration("silence", LongestSilence) ?? Contact.Limit;
        if (silence < ShortestSilence)
        {
            data.DefiniteFault(
                data.PlaceOf("silence"),
                "\"silence\" is too short for any input to be believed",
                $"Give {Quantities.Format(ShortestSilence)} or more."
            );
        }

        return silence;
    }

    /// <summary>A payload that is given for two values means the first.</summary>
    private static Dictionary<string, byte> Payloads(Input input, Dictionary<(string Kind, string Word), string> words)
    {
        Dictionary<string, byte> payloads = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (value, word) in input.Variable.Values.Index())
        {
            payloads.TryAdd(words.GetValueOrDefault((input.Source.Kind, word), word), (byte)value);
        }

        return payloads;
    }

    private static string? Topic(ConfigObject data, string key)
    {
        if (data.Text(key) is { } text && (text.Text.Length == 0 || text.Text.AsSpan().ContainsAny("+#\0")))
        {
            data.DefiniteFault(
                text.Place,
                $"{Spelling.Quote(text.Text)} is not the name of one topic",
                "Leave out + and #."
            );
        }

        return data.Text(key)?.Text;
    }

    private static Dictionary<(Item, string), string> Topics(ConfigObject data, List<Item> read, List<Item> driven)
    {
        Dictionary<(Item, string), string> topics = [];
        var items = read.Union(driven).ToList();
        foreach (var field in data.Table("topics"))
        {
            if (items.Find(item => Spelling.Key(item.Path) == Spelling.Key(field.Key)) is not { } item)
            {
                data.DefiniteFault(
                    field.Place,
                    $"this node has no equipment {Spelling.Quote(field.Key)}",
                    Spelling.DidYouMean(field.Key, items.Select(each => each.Path))
                        ?? "Name it as \"location/kind/name\"."
                );
                continue;
            }

            string[] directions = (read.Contains(item), driven.Contains(item)) switch
            {
                (true, true) => ["state", "set"],
                (true, false) => ["state"],
                _ => ["set"],
            };
            var part = data.Part(field.Value, $"the topics of {item}", directions);
            foreach (string direction in directions)
            {
                if (Topic(part, direction) is { } topic)
                {
                    topics.TryAdd((item, direction), topic);
                }
            }
        }

        return topics;
    }

    private static Dictionary<(string, string), string> Words(
        ConfigObject data,
        List<(string Kind, IReadOnlyList<string> Values)> read
    )
    {
        var kinds = read.DistinctBy(each => each.Kind).ToDictionary();
        var table = data.Child("words", [.. kinds.Keys]);
        Dictionary<(string, string), string> words = [];
        foreach (var (kind, values) in kinds)
        {
            var part = table?.Child(kind, [.. values]);
            foreach (string word in values)
            {
                if (part?.Text(word) is { } given)
                {
                    words[(kind, word)] = given.Text;
                }
            }
        }

        return words;
    }

    private static X509Certificate2Collection? Authority(ConfigObject data)
    {
        if (data.Text("authority") is not HoconText file)
        {
            return null;
        }

        X509Certificate2Collection authority = [];
        try
        {
            authority.ImportFromPemFile(SettingValues.PathOf(file));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            data.DefiniteFault(
                file.Place,
                $"the broker's authority cannot be read: {error.Message}",
                "Give a file in PEM."
            );
        }

        return authority;
    }
}
