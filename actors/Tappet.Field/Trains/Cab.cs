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

        if (WhyNot(train, command.Action) is { } refusal)
        {
            return $"train {train.Name} cannot do that: {refusal}";
        }

        Act(train, command.Action, now);
        traffic.Review(now);
        return null;
    }

    private string? WhyNot(Train train, Driving action)
    {
        bool goesForward = action is Driving.Move or Driving.Pass or Driving.DrawUp or Driving.Inch;
        if (goesForward && !train.IsByHand)
        {
            return "it drives itself";
        }

        if (goesForward && InTheWay(train, action) is { } other)
        {
            return $"train {other.Name} is in the way";
        }

        return action switch
        {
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
    }

    /// <summary>A train that only inches forward may have room behind the one ahead.</summary>
    private Train? InTheWay(Train train, Driving action)
    {
        if (traffic.Shunter.Ahead(train) is not { } ahead)
        {
            return null;
        }

        return action != Driving.Inch || ahead.Gap < driver.TailLeavesIn(train) ? ahead.Train : null;
    }

    private void Act(Train train, Driving action, TimeSpan now)
    {
        double toEnd = topology[train.Front.Track].Length - train.Head;
        switch (action)
        {
            case Driving.Move or Driving.Pass when train.Front.Out.IsBoundary:
                traffic.Replace(train, driver.Run(train, toEnd + train.Length));
                break;
            case Driving.Move or Driving.Pass:
                var atJoint = traffic.Replace(train, driver.Run(train, toEnd));
                if (atJoint is not null)
                {
                    traffic.Cross(atJoint, now);
                }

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
