using System.Text.RegularExpressions;
using Tappet.Layout.Commands;

namespace Tappet.Runtime;

/// <summary>
/// Version 1 took "in area NAME" after an authority's number for part of the number, and no command could then name that
/// authority. This gives it the number that was meant. What the authority holds is not touched.
/// </summary>
internal sealed partial class AuthorityNumberMigration : Migration
{
    public override int To => 2;

    [GeneratedRegex(@"^(.+?)\s+in\s+area(\s|$)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex NumberBeforeArea { get; }

    public override void Apply(MigratingActor actor)
    {
        var dockets = actor.State.Facts.Where(IsAuthority).ToList();
        foreach (var docket in dockets)
        {
            string stored = NumberOf(docket);
            if (NumberBeforeArea.Match(stored) is not { Success: true } match)
            {
                continue;
            }

            string meant = match.Groups[1].Value;
            if (dockets.Exists(other => NumberOf(other).Equals(meant, StringComparison.OrdinalIgnoreCase)))
            {
                actor.Notes.Add(
                    $"There is another authority {meant} in {actor.Path}, so name this one in quotes: authority {Words.InQuotes(stored)}."
                );
                continue;
            }

            docket.Value = meant + docket.Value[stored.Length..];
            actor.Notes.Add($"Authority {Words.InQuotes(stored)} in {actor.Path} is now authority {meant}.");
        }
    }

    private static bool IsAuthority(StoredFact fact) =>
        fact.Kind == Docket.FactKind && fact.Subject.StartsWith($"{Kinds.Authority} ", StringComparison.Ordinal);

    private static string NumberOf(StoredFact docket) => docket.Value.Split(Docket.Separator)[0];
}
