using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>Parses a file and those it includes, within limits that they all share.</summary>
internal sealed class SourceLoader(ISourceFiles files, Faults faults, SyntaxDamage damage)
{
    private readonly ReadingBudget includes = new(HoconLimits.MaxIncludes, "includes");
    private readonly ReadingBudget characters = new(HoconLimits.MaxCharacters, "characters in all the files together");
    private readonly ReadingBudget tokens = new(
        HoconLimits.MaxTokens,
        "words and punctuation marks in all the files together"
    );
    private readonly List<string> beingRead = [];

    public ObjectSyntax Load(string file)
    {
        var place = Place.StartOf(file);
        var text = files.Read(file);

        // The user may have typed ./line.conf, which a cycle would come back to as line.conf.
        beingRead.Add(files.Resolve(file, Path.GetFileName(file)));
        return new ObjectSyntax(place, Parse(file, text, place, Nesting.Root));
    }

    public List<FieldSyntax> Include(string name, Place place, Nesting nesting)
    {
        includes.Spend(1, place);
        var file = files.Resolve(place.File, name);
        var first = beingRead.IndexOf(file);
        if (first >= 0)
        {
            faults.Add(
                place,
                $"the includes form a cycle: {string.Join(" -> ", beingRead.Skip(first).Append(file))}",
                "Remove one of them."
            );
            damage.LoseText();
            return [];
        }

        if (beingRead.Count > HoconLimits.MaxIncludeDepth)
        {
            throw new BadInputException(place, $"includes are nested more than {HoconLimits.MaxIncludeDepth} deep");
        }

        if (TryRead(file, place) is not { } text)
        {
            return [];
        }

        beingRead.Add(file);
        var fields = Parse(file, text, place, nesting);
        beingRead.RemoveAt(beingRead.Count - 1);
        return fields;
    }

    private string? TryRead(string file, Place includedFrom)
    {
        try
        {
            return files.Read(file);
        }
        catch (BadInputException unreadable)
        {
            foreach (var fault in unreadable.Faults)
            {
                faults.Add(includedFrom, $"cannot include \"{file}\": {fault.Message}", fault.Suggestion);
            }

            damage.LoseText();
            return null;
        }
    }

    private List<FieldSyntax> Parse(string file, string text, Place wantedAt, Nesting nesting)
    {
        characters.Spend(text.Length, wantedAt);
        var written = new HoconTokenizer(file, tokens, faults).Split(text);
        written.FindAll(token => token.IsFaulty).ForEach(damage.Skip);
        var repaired = BracketRepair.Apply(written, faults, damage);
        return new HoconParser(repaired, nesting, this, faults, damage).ParseFile();
    }
}
