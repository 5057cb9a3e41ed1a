using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Tappet.Runtime;

/// <summary>Plain SQL on an open connection to either database. Values stand in it as $1, $2 and so on.</summary>
internal static class Sql
{
    /// <summary>
    /// Every actor that has an entry or a snapshot. Each is one step along an index, however long the journal is.
    /// </summary>
    public static string EveryActor { get; } = $"{ActorsIn("journal")} UNION {ActorsIn("snapshot")} ORDER BY 1";

    public static List<T> Query<T>(
        this DbConnection connection,
        string sql,
        object[] values,
        Func<DbDataReader, T> read
    )
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = connection is SqliteConnection ? $"${index + 1}" : string.Empty;
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        using var rows = command.ExecuteReader();
        List<T> results = [];
        do
        {
            while (rows.Read())
            {
                results.Add(read(rows));
            }
        } while (rows.NextResult());
        return results;
    }

    public static void Execute(this DbConnection connection, string sql, params object[] values) =>
        connection.Query(sql, values, _ => true);

    public static string?[] Texts(DbDataReader row) =>
        [.. Enumerable.Range(0, row.FieldCount).Select(column => row.IsDBNull(column) ? null : row.GetString(column))];

    private static string ActorsIn(string table) =>
        $"""
            SELECT actor FROM (WITH RECURSIVE found(actor) AS (
              SELECT min(persistence_id) FROM {table} UNION ALL
              SELECT (SELECT min(persistence_id) FROM {table} WHERE persistence_id > actor) FROM found WHERE actor IS NOT NULL)
            SELECT actor FROM found WHERE actor IS NOT NULL) AS actors
            """;
}
