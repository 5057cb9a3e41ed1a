using Tappet.Layout.Text;

namespace Tappet.Layout.Hocon;

/// <summary>What is left of a limit that is shared by a whole reading.</summary>
internal sealed class ReadingBudget(int limit, string what, string? suggestion = null)
{
    private long spent;

    public void Spend(int amount, Place place)
    {
        spent += amount;
        if (spent > limit)
        {
            throw new BadInputException(place, $"there are more than {limit:N0} {what}", suggestion);
        }
    }
}
