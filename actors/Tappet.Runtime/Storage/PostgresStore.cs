using System.Data.Common;
using System.Net.Sockets;
using Akka.Configuration;
using Npgsql;

namespace Tappet.Runtime;

/// <summary>
/// One territory's journal in PostgreSQL, in a schema of its own. Only the holder of its lease can add to it.
/// </summary>
internal sealed class PostgresStore : IDisposable
{
    private const int LongestName = 63;

    /// <summary>
    /// The plugin's default tables, and the lease. A write share-locks the lease's key, so a takeover waits for any
    /// write in progress and every later write of the old holder fails, while renewals wait for nothing.
    /// </summary>
    private const string Tables = $"""
        CREATE TABLE railway (name TEXT NOT NULL, canonical TEXT NOT NULL, format INTEGER NOT NULL,
          rules INTEGER, source TEXT);
        CREATE TABLE journal (
          ordering BIGSERIAL PRIMARY KEY, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL,
          sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, tags TEXT, message BYTEA NOT NULL,
          identifier INTEGER, manifest TEXT, writer_uuid TEXT, UNIQUE (persistence_id, sequence_number));
        {KeyedCommands.Index};
        CREATE TABLE snapshot (
          persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, snapshot BYTEA,
          manifest TEXT, serializer_id INTEGER, PRIMARY KEY (persistence_id, sequence_number));
        CREATE TABLE lease (writer TEXT NOT NULL UNIQUE, node TEXT NOT NULL, epoch BIGINT NOT NULL, expires TIMESTAMPTZ NOT NULL);
        INSERT INTO lease VALUES ('', '', 0, '-infinity');
        CREATE FUNCTION fence() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
        BEGIN
          PERFORM FROM lease WHERE writer = current_setting('application_name') FOR KEY SHARE;
          IF NOT FOUND THEN RAISE EXCEPTION 'this node does not hold the lease'; END IF;
          RETURN NULL;
        END $$;
        CREATE TRIGGER fence BEFORE INSERT ON journal FOR EACH STATEMENT EXECUTE FUNCTION fence();
        CREATE TRIGGER fence BEFORE INSERT ON snapshot FOR EACH STATEMENT EXECUTE FUNCTION fence();
        """;

    private readonly NpgsqlConnectionStringBuilder connection;

    /// <summary>
    /// Without underscores, the names that its schema could have if its locations were spelt differently.
    /// </summary>
    private readonly string[] otherSpellings;

    /// <param name="given">
    /// A connection string. Its search path, if it has one, takes the place of "tappet" in the schema's name.
    /// </param>
    /// <exception cref="JournalException">It is not one.</exception>
    public PostgresStore(string given, Territory territory)
    {
        try
        {
            connection = new(given);
            ArgumentException.ThrowIfNullOrEmpty(connection.Host);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The text itself is not repeated, since it may hold a password.
            throw new JournalException(
                "The PostgreSQL connection string cannot be read. "
                    + "Write it as in \"Host=db;Database=tappet;Username=tappet;Password=...\"."
            );
        }

        string prefix = connection.SearchPath ?? "tappet";
        Schema = SchemaName(prefix, territory.Name);
        otherSpellings =
        [
            .. territory.Locations.Select(location => SchemaName(prefix, location).Replace("_", string.Empty)),
        ];
        connection.SearchPath = Schema;
        connection.ApplicationName = $"tappet {Guid.NewGuid():N}";
        connection.Timeout = 2;
        connection.CommandTimeout = 10;
        connection.MaxPoolSize = 12;
        connection.GssEncryptionMode = GssEncryptionMode.Disable;

        // Whatever the server's default, a write is on disk before it is acknowledged.
        // A node that is frozen in the middle of a write must not hold up its standby for longer than its lease would.
        connection.Options +=
            $" -c synchronous_commit=on -c idle_in_transaction_session_timeout={LeaseTerm.Term.TotalMilliseconds}";
    }

    public string Schema { get; }

    /// <summary>Tells this process's connections from every other's.</summary>
    public string Writer => connection.ApplicationName!;

    public string Description => $"The journal in schema {Schema}";

    /// <summary>
    /// The plugin marks entries with their process, so Akka's replay filter would take a node that gets its lease back
    /// for a second writer, and refuse the journal for ever. The fence and the unique numbering keep such writers out
    /// instead.
    /// </summary>
    public Config Settings =>
        ConfigurationFactory
            .ParseString("akka.persistence.journal.sql.replay-filter.mode = off")
            .WithFallback(SqlPlugins.Settings(connection.ConnectionString, SqlPlugins.PostgreSql));

    /// <exception cref="JournalException">The server cannot be reached, or refuses.</exception>
    public static T Guard<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (HasOtherTables(error))
        {
            string cause = (error as PostgresException)?.MessageText ?? error.Message.TrimEnd('.');

            // With no cause attached, it is not taken for a server that may come back.
            throw new JournalException(
                $"A schema in PostgreSQL is not a Tappet journal, or is damaged: {cause}. Nothing has been changed."
            );
        }
        catch (Exception error) when (IsServerProblem(error))
        {
            throw new JournalException(
                $"PostgreSQL cannot be used: {error.Message.ReplaceLineEndings(" ").TrimEnd('.')}.",
                error
            );
        }
    }

    public NpgsqlConnection Connect()
    {
        var opened = new NpgsqlConnection(connection.ConnectionString);
        opened.Open();
        return opened;
    }

    /// <inheritdoc cref="Guard"/>
    public List<T> Query<T>(string sql, object[] values, Func<DbDataReader, T> read) =>
        Guard(() =>
        {
            using var opened = Connect();
            return opened.Query(sql, values, read);
        });

    /// <summary>Makes the schema if it is not there. Two nodes may try at once.</summary>
    /// <inheritdoc cref="Guard"/>
    public void Create(Edition edition) =>
        Guard(() =>
        {
            using var opened = Connect();
            using var transaction = opened.BeginTransaction();
            opened.Execute("SELECT pg_advisory_xact_lock(hashtext($1))", Schema);
            if (opened.Query("SELECT to_regclass('railway') IS NULL", [], row => row.GetBoolean(0))[0])
            {
                RefuseIfKeptElsewhere(opened, edition);
                opened.Execute($"CREATE SCHEMA IF NOT EXISTS \"{Schema}\"; {Tables}");
                opened.Execute("INSERT INTO railway VALUES ('', '', 0)");
                JournalWriter.SetHeader(opened, edition);
            }

            transaction.Commit();
            return true;
        });

    /// <summary>Connections that the server dropped when it stopped would each fail once more.</summary>
    public void ForgetConnections()
    {
        using var pooled = new NpgsqlConnection(connection.ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
    }

    public void Dispose() => ForgetConnections();

    private static string SchemaName(string prefix, string location) =>
        string.Concat(
            $"{prefix}_{location}"
                .Take(LongestName)
                .Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '_')
        );

    private static bool HasOtherTables(Exception error) =>
        error is InvalidCastException
        || (error as PostgresException)?.SqlState
            is PostgresErrorCodes.UndefinedColumn
                or PostgresErrorCodes.UndefinedTable
                or PostgresErrorCodes.UndefinedFunction
                or PostgresErrorCodes.DuplicateTable;

    private static bool IsServerProblem(Exception error) =>
        error is DbException or TimeoutException or IOException or InvalidOperationException or SocketException;

    /// <summary>
    /// A schema is named after its first location. To begin again under another name would lose every lock.
    /// </summary>
    private void RefuseIfKeptElsewhere(NpgsqlConnection opened, Edition edition)
    {
        const string Alike = """
            SELECT schemaname::text FROM pg_tables
            WHERE tablename = 'railway' AND replace(schemaname, '_', '') = ANY($1) AND has_schema_privilege(schemaname, 'USAGE')
            """;
        foreach (string schema in opened.Query(Alike, [otherSpellings], row => row.GetString(0)))
        {
            var bindings = opened.Query($"SELECT canonical FROM \"{schema}\".railway", [], row => row.GetString(0));
            var headers = bindings.Select(binding => new JournalHeader(0, 0, string.Empty, binding, null));
            if (headers.Any(header => header.IsOf(edition.Railway) && header.HoldsLocationsOf(edition)))
            {
                throw new JournalException(
                    $"The journal of these locations is in schema {schema}, but as they are now spelt it would be in {Schema}. "
                        + "Nothing has been changed. Give the locations' names the letter case and spaces that they had."
                );
            }
        }
    }
}
