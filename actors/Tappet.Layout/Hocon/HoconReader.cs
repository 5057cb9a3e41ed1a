using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Reads HOCON strictly: where the format would silently drop or replace something the user wrote, this reports a
/// fault. Text becomes tokens (<see cref="HoconTokenizer"/>, <see cref="BracketRepair"/>), then syntax
/// (<see cref="HoconParser"/>, <see cref="SourceLoader"/>), then values (<see cref="Resolver"/>,
/// <see cref="ValueBuilder"/>).
/// </summary>
internal static class HoconReader
{
    /// <summary>
    /// Never throws for bad input. After a fault the result lacks whatever could not be read, and is empty if the
    /// file was unreadable or passed one of the <see cref="HoconLimits"/>.
    /// </summary>
    /// <param name="damage">Is told how far the result can be trusted after a fault.</param>
    /// <param name="refusesUnmet">An optional substitution that finds nothing is a fault.</param>
    public static HoconObject Read(
        string file,
        ISourceFiles files,
        Faults faults,
        SyntaxDamage? damage = null,
        bool refusesUnmet = false
    )
    {
        damage ??= new SyntaxDamage();
        try
        {
            var syntax = new SourceLoader(files, faults, damage).Load(file);
            var expansion = new Expansion();
            var root = new Resolver(syntax, expansion, faults, refusesUnmet).Root;
            return new ValueBuilder(expansion, faults).Build(root);
        }
        catch (BadInputException stopped)
        {
            foreach (var fault in stopped.Faults)
            {
                faults.Add(fault);
            }

            damage.LoseText();
            return new HoconObject(Place.StartOf(file), []);
        }
    }
}
