using System.Globalization;
using Tappet.Layout.Hocon;
using Tappet.Layout.Loading;
using Tappet.Layout.Text;

namespace Tappet.Layout.Readers;

/// <summary>The <c>railway</c> object: what holds for the whole line.</summary>
internal sealed record Heading(string Name, double LineSpeed, TimeSpan StoppingTime)
{
    public const string Kind = "railway";

    public static Heading Read(ConfigObject top, string defaultName)
    {
        var field = top.Field("railway") ?? new HoconField("railway", top.Place, new HoconObject(top.Place, []));
        var data = top.Open(field, "the railway", "name", "line-speed", "stopping-time");
        var heading = new Heading(
            data.Remark("name") ?? defaultName,
            data.Speed("line-speed") ?? Railway.DefaultLineSpeed,
            data.Duration("stopping-time") ?? new Scheme().StoppingTime
        );
        if (heading.LineSpeed < 0.1 / 3.6)
        {
            data.Fault(data.PlaceOf("line-speed"), "no train could move at this line speed", "Give 0.1km/h or more.");
        }

        if (heading.StoppingTime == TimeSpan.Zero)
        {
            data.Fault(
                data.PlaceOf("stopping-time"),
                "no train stops in no time",
                "Give the longest time that one needs, as in stopping-time = 60s."
            );
        }

        // Giving an untitled railway a title must not change its canonical form.
        if (!data.Has("line-speed") && !data.Has("stopping-time"))
        {
            top.MarkAsRemark("railway");
        }

        data.List(
            new Item("", Kind, heading.Name),
            string.Create(
                CultureInfo.InvariantCulture,
                $"line speed {heading.LineSpeed * 3.6:0.#}km/h; stopping time {Quantities.Format(heading.StoppingTime)}"
            )
        );
        return heading;
    }
}
