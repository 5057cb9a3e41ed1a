namespace Tappet.Signalling;

/// <summary>
/// A main line indicator. It is named as a signal is, but it only reports on the points and crossings ahead.
/// It gives no authority, so routes and the prover's trains run past it.
/// </summary>
/// <param name="Berth">The track in rear of it. It stands at the end.</param>
/// <param name="HeldWhile">Keeps it at stop, as does any doubt about this.</param>
internal sealed record Indicator(Item Id, Item Berth, Side Facing, Condition? HeldWhile);
