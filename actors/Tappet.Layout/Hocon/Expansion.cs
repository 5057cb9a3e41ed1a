using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>
/// Works out slots within limits: thirty lines that each use the one before twice describe a billion values.
/// </summary>
internal sealed class Expansion
{
    private const string Advice = "Look for substitutions that repeat each other many times over.";

    private int depth;

    public ReadingBudget Values { get; } = new(HoconLimits.MaxValues, "values after substitution", Advice);

    public ReadingBudget Characters { get; } = new(HoconLimits.MaxCharacters, "characters after substitution", Advice);

    /// <summary>The slot's value, or null if working it out needs that same value.</summary>
    public Shape? Open(Slot slot)
    {
        if (slot.Started)
        {
            return slot.Shape;
        }

        depth++;
        if (depth > HoconLimits.MaxSubstitutionDepth)
        {
            throw new BadInputException(
                slot.Place,
                $"substitutions are chained more than {HoconLimits.MaxSubstitutionDepth} deep"
            );
        }

        slot.Started = true;
        slot.Shape = slot.WorkOut();
        depth--;
        return slot.Shape;
    }
}
