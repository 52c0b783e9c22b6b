using System.Runtime.InteropServices;

namespace Agopec.Tests.Shared;

/// <summary>The programs that tests use, which a machine may lack.</summary>
internal static class Needs
{
    public const string Redis = "redis-server";
    public const string Gdal = "ogr2ogr";
    public const string Chromium = "chromium";
    public const string Compose = "docker-compose";

    /// <summary>Not a program, but the library that writing a PNG needs on Linux.</summary>
    public const string Fonts = "libfontconfig.so.1";

    /// <summary>The browser that CHROMIUM names, or else the one on the PATH.</summary>
    public static string? Browser =>
        Environment.GetEnvironmentVariable("CHROMIUM") ?? OnPath(Chromium) ?? OnPath("google-chrome");

    /// <summary>
    /// Why a test is skipped; null if it is to run. Under CI every test runs, and fails if it lacks something.
    /// </summary>
    public static string? WhySkipped(string[] needed)
    {
        var missing = Array.FindAll(needed, name => !IsPresent(name));
        var isCi = Environment.GetEnvironmentVariable("CI") is not (null or "" or "false" or "0");
        return missing.Length == 0 || isCi ? null : $"needs {string.Join(" and ", missing)}; see scripts/test";
    }

    private static bool IsPresent(string name) =>
        name switch
        {
            Chromium => Browser is not null,
            Compose => (OnPath("docker") ?? OnPath(Compose)) is not null,
            Fonts => !OperatingSystem.IsLinux() || NativeLibrary.TryLoad(Fonts, out _),
            _ => OnPath(name) is not null,
        };

    private static string? OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
            .FirstOrDefault(File.Exists);
}

/// <summary>A fact that is skipped if one of these programs is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(params string[] programs) => Skip = Needs.WhySkipped(programs);
}

/// <summary>A theory that is skipped if one of these programs is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(params string[] programs) => Skip = Needs.WhySkipped(programs);
}
