using Tappet.Layout.Commands;

namespace Tappet.Field;

/// <summary>Carries out what a train's driver is told to do.</summary>
internal sealed class Cab(Topology topology, Driver driver, Traffic traffic)
{
    /// <summary>Carries out a command, and gives the reason if it cannot be.</summary>
    public string? Drive(FieldCommand.Drive command, TimeSpan now)
    {
        if (traffic.Find(command.Train) is not { } train)
        {
            return $"there is no train {command.Train}";
        }

        string? refusal = command.Action switch
        {
            Driving.Move or Driving.Pass or Driving.DrawUp or Driving.Inch when !train.IsByHand => "it drives itself",
            Driving.Move
            or Driving.Pass
            or Driving.DrawUp
            or Driving.Inch
                when traffic.Shunter.Ahead(train) is var (other, gap)
                    && (command.Action != Driving.Inch || gap < driver.TailLeavesIn(train)) =>
                $"train {other.Name} is in the way",
            Driving.Move => driver.Obstacle(train),
            Driving.Pass => topology.SignalAt(train.Front.Out) is { } signal
                ? driver.Obstacle(train with { Seen = signal.Id })
                : "no signal is ahead of it",
            Driving.DrawUp or Driving.Inch or Driving.Reverse when train.IsWrecked => "it has had an accident",
            Driving.Inch when train.Head + driver.TailLeavesIn(train) > driver.StopOn(train.Front) + Driver.Tolerance =>
                $"its head would have to leave {train.Front.Track} first",
            Driving.Reverse when driver.IsMoving(train) || !driver.IsGuarded(train.Front.Out) =>
                "it has not come to the end of its movement",
            Driving.Reverse when driver.TurnBack(train) is null => "its tail is not behind a signal",
            _ => null,
        };
        if (refusal is not null)
        {
            return $"train {train.Name} cannot do that: {refusal}";
        }

        Act(train, command.Action, now);
        traffic.Review(now);
        return null;
    }

    private void Act(Train train, Driving action, TimeSpan now)
    {
        double toEnd = topology[train.Front.Track].Length - train.Head;
        switch (action)
        {
            case Driving.Move or Driving.Pass when train.Front.Out.IsBoundary:
                traffic.Replace(train, driver.Run(train, toEnd + train.Length));
                break;
            case Driving.Move or Driving.Pass when traffic.Replace(train, driver.Run(train, toEnd)) is { } atJoint:
                traffic.Cross(atJoint, now);
                break;
            case Driving.DrawUp:
                traffic.Replace(train, driver.Run(train, Math.Max(driver.StopOn(train.Front) - train.Head, 0)));
                break;
            case Driving.Inch:
                traffic.Replace(train, driver.Run(train, driver.TailLeavesIn(train)));
                break;
            case Driving.Reverse when driver.TurnBack(train) is { } turned:
                traffic.Replace(train, turned);
                break;
            case Driving.CannotStop:
                traffic.Replace(train, train with { CannotStop = true });
                break;
            case Driving.Remove:
                traffic.Exchange([train], [], now);
                break;
        }
    }
}
