using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

internal sealed class PeriodReader(List<ConfigObject> locations)
{
    private readonly List<Declaration> declared = Declaration.In(locations, "periods", Kinds.Period, "from", "to");

    public List<Period> Read() => [.. declared.Select(Read).OfType<Period>()];

    private static Period? Read(Declaration declaration)
    {
        var (id, data) = declaration;
        data.Require("from", "\"22:00\"");
        data.Require("to", "\"06:00\"");
        if ((data.TimeOfDay("from"), data.TimeOfDay("to")) is not ({ } from, { } to))
        {
            return null;
        }

        if (from == to)
        {
            data.Fault(data.PlaceOf("to"), $"{id} ends when it begins", "Give two different times.");
        }

        declaration.List($"from {TimesOfDay.Format(from)} to {TimesOfDay.Format(to)} each day");
        return new Period(id, from, to);
    }
}
