namespace Tappet.Runtime;

internal sealed class AuthorityNumberMigration : Migration
{
    public override int To => 2;

    public override void Apply(MigratingActor actor) { }
}
