using System.Collections;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Runtime;

/// <summary>
/// Lays environment variables over settings: TAPPET_TLS__KEY is <c>tls.key</c>, and TAPPET_NODES__NODE_1__ADDRESS is
/// <c>nodes.node-1.address</c>.
/// </summary>
internal static class Overrides
{
    private const string Prefix = "TAPPET_";

    /// <param name="keys">Variables that begin with none of these are some other program's business.</param>
    public static HoconObject Apply(HoconObject root, IDictionary environment, string[] keys)
    {
        var names = environment.Keys.OfType<string>().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));
        foreach (string name in names.Order(StringComparer.Ordinal))
        {
            string[] path =
            [
                .. name[Prefix.Length..].Split("__").Select(part => part.Replace('_', '-').ToLowerInvariant()),
            ];
            if (keys.Contains(path[0]) && environment[name] is string { Length: > 0 } value)
            {
                root = Set(root, path, new HoconText(Place.StartOf($"${name}"), value));
            }
        }

        return root;
    }

    private static HoconObject Set(HoconObject parent, string[] path, HoconText text)
    {
        var old = parent.Fields.FirstOrDefault(field => Spelling.Key(field.Key) == path[0]);
        HoconValue value =
            path.Length == 1
                ? text
                : Set(old?.Value as HoconObject ?? new HoconObject(text.Place, []), path[1..], text);
        return parent with
        {
            Fields =
            [
                .. parent.Fields.Where(field => !ReferenceEquals(field, old)),
                new HoconField(old?.Key ?? path[0], text.Place, value),
            ],
        };
    }
}
