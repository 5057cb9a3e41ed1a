namespace Tappet.Runtime;

/// <summary>
/// Turns what one actor stored under one version of the rules into what it stores under the next. It sees no other
/// actor, so a node needs no other node to upgrade. Nothing that was locked may come free by it.
/// </summary>
internal abstract class Migration
{
    /// <summary>One for each version after the first, in order.</summary>
    public static IReadOnlyList<Migration> All { get; } = [new AuthorityNumberMigration()];

    /// <summary>The <see cref="RulesVersion"/> that it leads to.</summary>
    public abstract int To { get; }

    public abstract void Apply(MigratingActor actor);
}

/// <summary>One actor on its way through the migrations.</summary>
/// <param name="Path">
/// As the journal spells it. The edition may spell its names with other letter case or spaces.
/// </param>
/// <param name="State">
/// All that it has stored, to be changed in place. A variable that was never written is not in it. The simulated
/// field's has its trains too.
/// </param>
internal sealed record MigratingActor(string Path, Entry State, Edition Edition)
{
    /// <summary>Sentences for the operator and the register, about anything that people would notice.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The new rules have no such actor.</summary>
    public bool IsRetired { get; set; }
}
