using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Agopec.Formats.Text;

/// <summary>
/// Finds SQLite's native code. The copy that comes with Agopec needs glibc 2.34, so older systems use their own.
/// </summary>
internal static class SqliteLibrary
{
    private const string Bundled = "e_sqlite3";
    private const string OfSystem = "libsqlite3.so.0";

    private static readonly Lazy<bool> IsFound = new(Find);

    /// <summary>A connection that is not open yet.</summary>
    /// <exception cref="InputException">Neither library can be loaded.</exception>
    public static SqliteConnection Connection(string settings) =>
        IsFound.Value
            ? new(settings)
            : throw new InputException(
                $"SQLite cannot be loaded: agopec's own copy needs glibc 2.34, and the system has no {OfSystem}. Install its package, sqlite-libs or libsqlite3-0"
            );

    private static bool Find()
    {
        var provider = typeof(SQLitePCL.SQLite3Provider_e_sqlite3).Assembly;
        if (NativeLibrary.TryLoad(Bundled, provider, null, out _))
            return true;
        if (!NativeLibrary.TryLoad(OfSystem, out var library))
            return false;
        NativeLibrary.SetDllImportResolver(provider, (name, _, _) => name == Bundled ? library : 0);
        return true;
    }
}
