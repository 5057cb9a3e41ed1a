using System.Runtime.InteropServices;

namespace Tappet.Field;

/// <summary>
/// The fixed equipment of the simulated field, and its failures. Point machines and booms take time to move. All else,
/// such as a signal, obeys at once and answers as its <see cref="FieldInput"/> declares.
/// </summary>
internal sealed class Lineside
{
    private readonly Dictionary<Item, Mechanism> mechanisms;
    private readonly Dictionary<Item, byte> driven;
    private readonly HashSet<Item> moving;
    private readonly Dictionary<Item, TimeSpan> warnings;

    public Lineside(Scheme scheme)
    {
        mechanisms = scheme
            .Points.Select(points => (points.Id, Time: points.ThrowTime))
            .Concat(scheme.Crossings.Select(crossing => (crossing.Id, Time: crossing.BoomTime)))
            .ToDictionary(each => each.Id, each => new Mechanism(each.Time));
        driven = [];
        moving = [];
        Failed = [];
        warnings = [];
    }

    public Lineside(Lineside other)
    {
        mechanisms = new(other.mechanisms);
        driven = new(other.driven);
        moving = [.. other.moving];
        Failed = [.. other.Failed];
        warnings = new(other.warnings);
    }

    public HashSet<Item> Failed { get; }

    public TimeSpan? NextArrival => moving.Count == 0 ? null : moving.Min(item => mechanisms[item].ArrivesAt);

    public Blades BladesOf(Item points) =>
        mechanisms[points].RestsAt switch
        {
            false => Blades.Normal,
            true => Blades.Reverse,
            null => Blades.Between,
        };

    public bool LieFor(Way way) => way.Needs.All(need => mechanisms[need.Points].RestsAt == (need.Lie == Lie.Reverse));

    /// <summary>What a driver sees. A dark signal counts as stop.</summary>
    public bool ShowsProceed(Item signal) =>
        (Aspect)driven.GetValueOrDefault(signal) != Aspect.Stop && !Failed.Contains(signal);

    /// <summary>When a crossing's lights started, or null while they are off.</summary>
    public TimeSpan? WarningSince(Item crossing) => warnings.TryGetValue(crossing, out var since) ? since : null;

    public void Drive(Item item, byte value, TimeSpan now)
    {
        if (!mechanisms.ContainsKey(item))
        {
            driven[item] = value;
            return;
        }

        if (item.Kind == Kinds.Crossing)
        {
            WorkLights(item, (CrossingDrive)value, now);
        }

        bool outward =
            item.Kind == Kinds.Points ? (Lie)value == Lie.Reverse : (CrossingDrive)value == CrossingDrive.Lower;
        MechanismOf(item).Drive(outward, now);
        moving.Add(item);
    }

    public void Fail(Item item, bool failed, TimeSpan now)
    {
        if (failed)
        {
            Failed.Add(item);
        }
        else
        {
            Failed.Remove(item);
        }

        if (item.Kind == Kinds.Points)
        {
            MechanismOf(item).Jam(failed, now);
            moving.Add(item);
        }
    }

    /// <summary>Lets time pass, and gives what has come to rest.</summary>
    public List<Item> Advance(TimeSpan now)
    {
        List<Item> arrived = [.. moving.Where(item => !(mechanisms[item].ArrivesAt > now))];
        foreach (var item in arrived)
        {
            MechanismOf(item).Advance(now);
            moving.Remove(item);
        }

        return arrived;
    }

    /// <summary>What a piece of equipment reports to its actor.</summary>
    public byte Read(Item item)
    {
        if (Failed.Contains(item))
        {
            // The first value of every input is the one that permits nothing.
            return 0;
        }

        return item.Kind switch
        {
            Kinds.Points => (byte)DetectionOf(item),
            Kinds.Crossing => (byte)BoomsOf(item),
            _ => AnswerOf(item),
        };
    }

    private byte AnswerOf(Item item) =>
        EquipmentKinds.Of(item).Input switch
        {
            null => 0,
            { Answers: { } answers } => answers[driven.GetValueOrDefault(item)],
            _ => throw new InvalidOperationException($"The simulated field has no model of {item}."),
        };

    private Detection DetectionOf(Item points) =>
        mechanisms[points].RestsAt switch
        {
            false => Detection.Normal,
            true => Detection.Reverse,
            null => Detection.Moving,
        };

    private Booms BoomsOf(Item crossing) =>
        mechanisms[crossing].RestsAt switch
        {
            false => Booms.Up,
            true => Booms.Down,
            null => Booms.Moving,
        };

    private void WorkLights(Item crossing, CrossingDrive drive, TimeSpan now)
    {
        if (drive is CrossingDrive.Warn or CrossingDrive.Lower)
        {
            warnings.TryAdd(crossing, now);
        }
        else
        {
            warnings.Remove(crossing);
        }
    }

    private ref Mechanism MechanismOf(Item item) => ref CollectionsMarshal.GetValueRefOrNullRef(mechanisms, item);
}
