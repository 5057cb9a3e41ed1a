using System.Data;
using System.Data.Common;
using Akka.Configuration;

namespace Tappet.Cluster.Tests;

/// <summary>The pinned journal's rows, in a schema of its own with the tables that version 0.1.0 made.</summary>
internal sealed class PostgresCopy : JournalCopy
{
    /// <summary>They are a stored format, so never bring them up to date.</summary>
    private const string ReleasedTables = """
        CREATE TABLE railway (name TEXT NOT NULL, canonical TEXT NOT NULL, format INTEGER NOT NULL);
        CREATE TABLE journal (
          ordering BIGSERIAL PRIMARY KEY, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL,
          sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, tags TEXT, message BYTEA NOT NULL,
          identifier INTEGER, manifest TEXT, writer_uuid TEXT, UNIQUE (persistence_id, sequence_number));
        CREATE INDEX keyed ON journal (ordering) WHERE tags <> '';
        CREATE TABLE snapshot (
          persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, snapshot BYTEA,
          manifest TEXT, serializer_id INTEGER, PRIMARY KEY (persistence_id, sequence_number));
        CREATE TABLE lease (
          writer TEXT NOT NULL UNIQUE, node TEXT NOT NULL, epoch BIGINT NOT NULL, expires TIMESTAMPTZ NOT NULL);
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

    private readonly string address = $"{Services.Address(Services.PostgreSql)};Search Path=t{Guid.NewGuid():N}";

    public PostgresCopy()
    {
        Store = NewStore();
        Execute($"CREATE SCHEMA {Store.Schema}; {ReleasedTables}");
        PassFence();
        Copy("railway", "name, canonical, format", "name, canonical, 1");
        const string Entry =
            "persistence_id, sequence_number, created, tags, message, identifier, manifest, writer_uuid";
        Copy("journal", $"deleted, {Entry}", $"NULL, {Entry}");
        const string Snapshot = "persistence_id, sequence_number, created, snapshot, manifest, serializer_id";
        Copy("snapshot", Snapshot, Snapshot);
    }

    public PostgresStore Store { get; }

    protected override string Setting => $"postgresql = {Quoted(address)}";

    /// <summary>The same schema, as another process would reach it.</summary>
    public PostgresStore NewStore() => new(address, new Territory(Lithgow.Locations, ["a"]));

    public override DbConnection Connect() => Store.Connect();

    public override DbConnection ConnectToWrite(Action<DbConnection> beforeStatement)
    {
        PassFence();
        return new WatchedConnection(Store.Connect(), beforeStatement);
    }

    public override string[] Fingerprint()
    {
        const string Tables = "SELECT CAST(tablename AS TEXT) FROM pg_tables WHERE schemaname = $1 ORDER BY 1";
        return
        [
            .. Store
                .Query(Tables, [Store.Schema], row => row.GetString(0))
                .SelectMany(table =>
                    Store.Query($"SELECT CAST(t AS TEXT) FROM {table} t ORDER BY 1", [], row => row.GetString(0))
                ),
        ];
    }

    public override void SetFormat(int format) => Execute($"UPDATE railway SET format = {format}");

    public override (IJournalReader Reader, ILease Lease, Config Store) Open(
        IReadOnlyList<Migration> migrations,
        Action<string> say
    )
    {
        var journal = new PostgresJournal(Store, Lithgow, "a") { Migrations = migrations, Upgraded = say };
        journal.Open();
        return (journal, journal.Lease, Store.Settings);
    }

    public override void Dispose()
    {
        Execute($"DROP SCHEMA {Store.Schema} CASCADE");
        Store.Dispose();
        base.Dispose();
    }

    private void PassFence() => Execute("UPDATE lease SET writer = $1", Store.Writer);

    private void Copy(string table, string columns, string selected)
    {
        using var file = Scratch.Connect();
        using var server = Connect();
        using var transaction = server.BeginTransaction();
        foreach (object[] values in file.Query($"SELECT {selected} FROM {table} ORDER BY rowid", [], ValuesOf))
        {
            // SQLite has no type for the journal's first column.
            values[0] = table == "journal" ? false : values[0];
            string places = string.Join(", ", values.Select((_, index) => $"${index + 1}"));
            server.Execute($"INSERT INTO {table} ({columns}) VALUES ({places})", values);
        }

        transaction.Commit();
    }

    private static object[] ValuesOf(DbDataReader row) => [.. Enumerable.Range(0, row.FieldCount).Select(row.GetValue)];

    private sealed class WatchedConnection(DbConnection inner, Action<DbConnection> beforeStatement) : DbConnection
    {
        public override string ConnectionString
        {
            get => inner.ConnectionString;
            set => throw new NotSupportedException();
        }

        public override string Database => inner.Database;

        public override string DataSource => inner.DataSource;

        public override string ServerVersion => inner.ServerVersion;

        public override ConnectionState State => inner.State;

        public override void ChangeDatabase(string databaseName) => throw new NotSupportedException();

        public override void Open() => inner.Open();

        public override void Close() => inner.Close();

        protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) =>
            inner.BeginTransaction(isolationLevel);

        protected override DbCommand CreateDbCommand()
        {
            beforeStatement(inner);
            return inner.CreateCommand();
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
