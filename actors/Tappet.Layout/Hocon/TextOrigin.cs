using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Where each character of a text was written, so that a fault can point inside a string that was joined from several.
/// </summary>
internal abstract class TextOrigin
{
    public abstract Place PlaceOf(int offset);

    public static TextOrigin Of(Lexeme token) => new Literal(token);

    /// <param name="parts">Each part with the offset at which it starts, in order.</param>
    public static TextOrigin Of(List<(int Start, TextOrigin Origin)> parts) =>
        new Joined([.. parts.Select(part => part.Start)], [.. parts.Select(part => part.Origin)]);

    private sealed class Literal(Lexeme token) : TextOrigin
    {
        private Place[]? places;

        public override Place PlaceOf(int offset)
        {
            places ??= [.. Survey()];
            return offset >= 0 && offset < places.Length ? places[offset] : token.Place;
        }

        private IEnumerable<Place> Survey()
        {
            var written = token.Text;
            var place = token.Place;
            var at = token.Kind switch
            {
                TokenKind.Quoted => 1,
                TokenKind.TripleQuoted => 3,
                _ => 0,
            };
            for (place = place with { Column = place.Column + at }; at < written.Length; )
            {
                yield return place;
                var width =
                    token.Kind != TokenKind.Quoted || written[at] != '\\' ? 1
                    : written.AsSpan(at).StartsWith(@"\u") ? 6
                    : 2;
                place =
                    written[at] == '\n'
                        ? place with
                        {
                            Line = place.Line + 1,
                            Column = 1,
                        }
                        : place with
                        {
                            Column = place.Column + width,
                        };
                at += width;
            }
        }
    }

    private sealed class Joined(int[] starts, TextOrigin[] origins) : TextOrigin
    {
        public override Place PlaceOf(int offset)
        {
            var found = Array.BinarySearch(starts, offset);
            var part = found >= 0 ? found : Math.Max(0, ~found - 1);
            return origins[part].PlaceOf(offset - starts[part]);
        }
    }
}
