using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Readers;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Agopec.Formats.Exports;

/// <summary>
/// A GeoPackage 1.2, with a layer each for the centres, their outlines, the region and each kind of mark.
/// </summary>
internal static class GeoPackageExport
{
    /// <summary>The specification's id for an undefined plane.</summary>
    private const int Undefined = -1;

    /// <summary>The id that is given to a system with no EPSG code.</summary>
    private const int Custom = 100_000;

    /// <summary>How many seconds a lock of another program is waited for.</summary>
    private const int LockSeconds = 2;

    private static readonly string[] Journals = ["-journal", "-wal", "-shm"];

    private const string Schema = $"""
        PRAGMA application_id = 0x47504B47;
        PRAGMA user_version = 10200;
        PRAGMA synchronous = OFF;
        BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
            organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL,
            description TEXT);
        CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
            identifier TEXT UNIQUE, description TEXT DEFAULT '',
            last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
            column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
            srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
            PRIMARY KEY (table_name, column_name));
        CREATE TABLE {GeoPackageOutline.StampTable} (line TEXT NOT NULL);
        INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
        """;

    public static byte[] Write(Export export)
    {
        var scratch = Directory.CreateTempSubdirectory("agopec-");
        try
        {
            var path = Path.Combine(scratch.FullName, "result.gpkg");
            using (var database = Open(path))
                Fill(database, export);
            return File.ReadAllBytes(path);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Replaces what a GeoPackage holds. A GIS may have the file open, with a journal beside it, so the new content
    /// goes in through SQLite itself, in one transaction.
    /// </summary>
    public static void Replace(string path, byte[] content)
    {
        if (!IsDatabase(path))
        {
            // A journal that was left behind would be played into the new file.
            Array.ForEach(Journals, suffix => OutputFile.Delete(path + suffix));
            OutputFile.Write(path, content);
            return;
        }

        var scratch = Directory.CreateTempSubdirectory("agopec-");
        try
        {
            var fresh = Path.Combine(scratch.FullName, "result.gpkg");
            File.WriteAllBytes(fresh, content);
            using var source = Open(fresh);
            using var target = Open(path);
            source.BackupDatabase(target);
        }
        catch (SqliteException fault)
        {
            throw new InputException(
                $"cannot write over it; if a GIS has it open, close it there ({fault.Message})",
                path
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static bool IsDatabase(string path)
    {
        if (!File.Exists(path))
            return false;
        try
        {
            using var database = Open(path);
            Execute(database, "PRAGMA schema_version");
            return true;
        }
        catch (SqliteException fault)
        {
            return fault.SqliteErrorCode is SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED;
        }
    }

    private static SqliteConnection Open(string path)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Pooling = false,
            DefaultTimeout = LockSeconds,
        };
        var database = SqliteLibrary.Connection(settings.ToString());
        database.Open();
        return database;
    }

    private static void Fill(SqliteConnection database, Export export)
    {
        var map = new MapLayers(export, inLonLat: false);
        Execute(database, Schema);
        AddSystem(database, CoordinateSystem.Wgs84);
        var system = map.System is { IsOnEarth: true } own ? AddSystem(database, own) : Undefined;
        var unit = export.Result.Problem.DistanceUnit;
        Column[] ofRegion =
        [
            new WholeColumn("index", row => row),
            new NumberColumn("radius", _ => null),
            new TextColumn("unit", _ => unit),
        ];
        AddPoints(map.Centres);
        foreach (var (name, owners, shapes) in map.Areas)
            AddLayer(name, "MULTIPOLYGON", shapes, owners.Attributes(unit));
        AddLayer("region", "MULTIPOLYGON", [map.Region], ofRegion);
        Array.ForEach(map.Marks, AddPoints);
        foreach (var line in export.Stamp)
            Execute(database, $"INSERT INTO {GeoPackageOutline.StampTable} VALUES ($1)", line);
        Execute(database, "COMMIT");

        void AddPoints(Places places) =>
            AddLayer(
                places.Layer,
                "POINT",
                [.. places.Points.Select(place => Polygons.Factory.CreatePoint(place.ToCoordinate()))],
                places.Attributes(unit)
            );

        void AddLayer(string name, string type, Geometry[] shapes, IReadOnlyList<Column> columns)
        {
            var declared = string.Join(", ", columns.Select(column => $"{Quoted(column.Key)} {column.SqlType}"));
            var parameters = string.Join(", ", Enumerable.Range(1, 1 + columns.Count).Select(number => $"${number}"));
            Execute(
                database,
                $"CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {type}, {declared})"
            );
            Execute(
                database,
                "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES ($1, 'features', $1, $2)",
                name,
                system
            );
            Execute(
                database,
                "INSERT INTO gpkg_geometry_columns VALUES ($1, 'geom', $2, $3, 0, 0)",
                name,
                type,
                system
            );
            var writer = new GeoPackageGeoWriter { HandleOrdinates = Ordinates.XY };
            foreach (var (index, shape) in shapes.Index())
            {
                shape.SRID = system;
                Execute(
                    database,
                    $"INSERT INTO {name} VALUES (NULL, {parameters})",
                    [writer.Write(shape), .. columns.Select(column => column.Boxed(index))]
                );
            }
        }
    }

    private static string Quoted(string key) => $"\"{key.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static int AddSystem(SqliteConnection database, CoordinateSystem system)
    {
        var id = system.Code ?? Custom;
        Execute(
            database,
            "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ($1, $2, $3, $2, $4, NULL)",
            system.Name,
            id,
            system.Code is null ? "NONE" : system.Authority,
            system.Wkt ?? "undefined"
        );
        return id;
    }

    private static void Execute(SqliteConnection database, string sql, params object?[] values)
    {
        using var command = new SqliteCommand(sql, database);
        foreach (var (index, value) in values.Index())
            command.Parameters.AddWithValue($"${index + 1}", value ?? DBNull.Value);
        command.ExecuteNonQuery();
    }
}
