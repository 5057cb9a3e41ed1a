namespace Tappet.Layout.Loading;

/// <summary>An item whose name is known to the whole railway, and whose data has yet to be read.</summary>
internal sealed record Declaration(Item Id, ConfigObject Data)
{
    /// <summary>Declares each entry of a table such as <c>tracks</c>.</summary>
    public static List<Declaration> In(
        IEnumerable<ConfigObject> parents,
        string table,
        string kind,
        params string[] keys
    )
    {
        List<Declaration> declared = [];
        foreach (var parent in parents)
        {
            foreach (var field in parent.Declarations(table))
            {
                var id = new Item(parent.Location, kind, field.Key.Trim());
                if (parent.Draft.Names.Declare(id, field.Place))
                {
                    declared.Add(new Declaration(id, parent.Open(field, $"{id}", keys)));
                }
            }
        }

        return declared;
    }

    public void List(string description) => Data.List(Id, description);
}
