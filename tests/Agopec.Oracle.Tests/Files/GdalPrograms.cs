namespace Agopec.Oracle.Tests.Files;

internal static class GdalPrograms
{
    /// <summary>Runs one of GDAL's programs, which must succeed, and returns what it printed.</summary>
    public static string Run(params string[] command)
    {
        using var child = Task.Run(() => Child.Run(command)).Result;
        return child.Output;
    }
}
