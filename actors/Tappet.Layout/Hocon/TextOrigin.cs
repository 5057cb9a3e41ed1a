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
            places ??= [.. Places()];
            return offset >= 0 && offset < places.Length ? places[offset] : token.Place;
        }

        private IEnumerable<Place> Places()
        {
            var written = token.Text;
            var at = token.Kind switch
            {
                TokenKind.Quoted => 1,
                TokenKind.TripleQuoted => 3,
                _ => 0,
            };
            var line = token.Place.Line;
            var column = token.Place.Column + at;
            while (at < written.Length)
            {
                yield return new Place(token.File, line, column);
                var width = WidthOfFirst(written.AsSpan(at));
                if (written[at] == '\n')
                {
                    line++;
                    column = 1;
                }
                else
                {
                    column += width;
                }

                at += width;
            }
        }

        /// <summary>An escape takes several characters to write one.</summary>
        private int WidthOfFirst(ReadOnlySpan<char> written) =>
            written switch
            {
                _ when token.Kind != TokenKind.Quoted => 1,
                ['\\', 'u', ..] => 6,
                ['\\', ..] => 2,
                _ => 1,
            };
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
