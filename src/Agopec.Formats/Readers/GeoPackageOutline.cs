using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace Agopec.Formats.Readers;

/// <summary>
/// Reads one layer of a GeoPackage. It is opened read-only, and only tables are read: a view could run for ever.
/// </summary>
internal static class GeoPackageOutline
{
    /// <summary>The table that holds a <see cref="Stamp"/>.</summary>
    public const string StampTable = "agopec_problem";

    public static bool Begins(byte[] head) => head.AsSpan().StartsWith("SQLite format 3"u8);

    public static Outline Read(Source file, string? layer) => Opened(file, database => Read(database, layer));

    public static string[] LayerNames(Source file) =>
        Opened(file, database => FeatureTables(database).Select(row => (string)row[0]).ToArray());

    private static T Opened<T>(Source file, Func<SqliteConnection, T> read)
    {
        var scratch = file.DiskPath is null ? Directory.CreateTempSubdirectory("agopec-") : null;
        try
        {
            var path = file.DiskPath ?? Path.Combine(scratch!.FullName, "copy.gpkg");
            if (scratch is not null)
                File.WriteAllBytes(path, file.Bytes());
            using var database = SqliteLibrary.Connection(
                new SqliteConnectionStringBuilder
                {
                    DataSource = Path.GetFullPath(path),
                    Mode = SqliteOpenMode.ReadOnly,
                    Pooling = false,
                }.ToString()
            );
            database.Open();
            _ = Rows(database, "PRAGMA trusted_schema = OFF").Count();
            return read(database);
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // The libraries report a damaged file with exceptions of many types.
            throw new InputException(
                $"the GeoPackage is damaged, or holds curves, which ogr2ogr -nlt CONVERT_TO_LINEAR flattens: {InputFile.Cause(fault)}"
            );
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static Outline Read(SqliteConnection database, string? layer)
    {
        var stamp = IsTable(database, StampTable)
            ? Stamp.Find(
                string.Join('\n', Rows(database, $"SELECT line FROM {StampTable} ORDER BY rowid").Select(row => row[0]))
            )
            : null;
        var tables = FeatureTables(database);
        var name = Layers.Choose(
            tables.ConvertAll(row => (string)row[0]),
            layer ?? (stamp is null ? null : Layers.Centres)
        );
        var table = tables.First(row => (string)row[0] == name);
        if (!IsTable(database, name))
            throw new InputException(
                $"the layer '{InputFile.Excerpt(name)}' is a view, which is not read; ogr2ogr copies it to a table"
            );
        var outline = new Outline { System = System(database, (long)table[2]), Problem = layer is null ? stamp : null };
        var reader = new GeoPackageGeoReader { RepairRings = true };
        var vertices = 0L;

        // The columns of table_info are the number, the name, the type, not null, the default and the primary key.
        string[] keys =
        [
            .. Rows(database, $"PRAGMA table_info({Quoted(name)})")
                .Where(column => column[5] is 0L)
                .Select(column => (string)column[1])
                .Except([(string)table[1]], StringComparer.OrdinalIgnoreCase),
        ];
        var selected = string.Join(", ", keys.Prepend((string)table[1]).Select(Quoted));
        foreach (var row in Rows(database, $"SELECT {selected} FROM {Quoted(name)}").Where(row => row[0] is byte[]))
        {
            var geometry = reader.Read((byte[])row[0]);
            vertices += geometry.NumPoints;
            Limits.Require(vertices, Limits.Vertices, "or more vertices");
            outline.Add(geometry);
            outline.Describe(
                new(keys, Array.ConvertAll(row[1..], value => value is byte[] ? "" : Invariant($"{value}")))
            );
        }
        return outline;
    }

    private static List<object[]> FeatureTables(SqliteConnection database) =>
        IsTable(database, "gpkg_geometry_columns")
            ? [.. Rows(database, "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns")]
            : throw new InputException("this database is not a GeoPackage with a layer of shapes");

    /// <summary>The specification keeps the ids 0 and −1 for systems that are not defined.</summary>
    private static CoordinateSystem? System(SqliteConnection database, long id)
    {
        if (id <= 0 || !IsTable(database, "gpkg_spatial_ref_sys"))
            return null;
        var row = Rows(
                database,
                $"SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = {id}"
            )
            .First();
        var code = (row[0] as string)?.ToUpperInvariant() is "EPSG" or "ESRI" ? (int?)(long)row[1] : null;
        if (code is not null && EpsgTable.Wkt(code.Value) is not null)
            return CoordinateSystem.FromCode(code.Value);
        if (row[2] is string definition and not "undefined")
            return CoordinateSystem.Parse(definition);

        // An extension holds the definitions that WKT 1 cannot give.
        if (Rows(database, "PRAGMA table_info(gpkg_spatial_ref_sys)").Any(column => column[1] is "definition_12_063"))
        {
            var newer = Rows(database, $"SELECT definition_12_063 FROM gpkg_spatial_ref_sys WHERE srs_id = {id}")
                .First();
            if (newer[0] is string wkt and not "undefined")
                return CoordinateSystem.Parse(wkt);
        }
        return code is null ? null : CoordinateSystem.FromCode(code.Value);
    }

    private static bool IsTable(SqliteConnection database, string name) =>
        Rows(database, "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0")
            .Any(row => name.Equals(row[0] as string, StringComparison.OrdinalIgnoreCase));

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static IEnumerable<object[]> Rows(SqliteConnection database, string query)
    {
        using var command = new SqliteCommand(query, database);
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            var row = new object[rows.FieldCount];
            rows.GetValues(row);
            yield return row;
        }
    }
}
