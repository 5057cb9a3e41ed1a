using System.Text;
using Tappet.Layout.Hocon;
using Tappet.Layout.Text;

namespace Tappet.Layout.Loading;

/// <summary>
/// Writes <see cref="Railway.Canonical"/>. Journals are tied to this text, so any change to its form orphans all of
/// them.
/// </summary>
internal static class CanonicalForm
{
    public static string Of(HoconObject root, IReadOnlySet<HoconField> remarks)
    {
        var text = new StringBuilder();
        Write(root);
        return text.ToString();

        void Write(HoconValue value)
        {
            switch (value)
            {
                case HoconText scalar:
                    text.Append(Quoted(Spelling.Key(scalar.Text)));
                    break;
                case HoconList list:
                    Enclose('[', list.Items, Write, ']');
                    break;
                case HoconObject parent:
                    var fields = parent
                        .Fields.Where(field => !remarks.Contains(field))
                        .OrderBy(field => Spelling.Key(field.Key), StringComparer.Ordinal);
                    Enclose('{', fields, WriteField, '}');
                    break;
            }
        }

        void WriteField(HoconField field)
        {
            text.Append(Quoted(Spelling.Key(field.Key))).Append(':');
            Write(field.Value);
        }

        void Enclose<T>(char open, IEnumerable<T> members, Action<T> write, char close)
        {
            text.Append(open);
            foreach (var (index, member) in members.Index())
            {
                text.Append(index == 0 ? "" : ",");
                write(member);
            }

            text.Append(close);
        }
    }

    // A library's escaping could change between releases.
    private static string Quoted(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
}
