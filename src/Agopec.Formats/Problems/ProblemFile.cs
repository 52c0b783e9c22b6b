using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Agopec.Formats.Problems;
using Agopec.Formats.Text;

namespace Agopec;

/// <summary>Reads and writes problems as JSON.</summary>
public static class ProblemFile
{
    /// <summary>
    /// Reads a problem file, or a file that holds only a region, in any format that the tool reads, or a raster of
    /// speeds.
    /// </summary>
    /// <param name="path">The file. Paths in it are relative to it.</param>
    /// <param name="crs">Overrides what the files say of their coordinates.</param>
    /// <param name="warn">Told of each repair and each assumption.</param>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static Problem Load(string path, Crs? crs = null, Action<string>? warn = null) =>
        InputException.Within(path, () =>
        {
            void Warn(string warning) => warn?.Invoke($"{path}: {warning}");
            var (file, layer) = ProblemReader.Locate(path, Source.InFolder(""));
            var draft = new ProblemReader(file.Neighbour, Warn).Read(file, layer);
            if (crs is { } forced)
                draft.SetCrs(Json.Name(forced));
            return draft.Build(Warn);
        });

    /// <summary>Reads a self-contained problem. It never opens a file, so it is safe on text from others.</summary>
    /// <exception cref="InputException">The text is malformed, or names a file.</exception>
    public static Problem Parse(string json) => Json.Read(json, ProblemReader.SelfContained);

    /// <summary>The problem as self-contained JSON, which <see cref="Parse"/> reads back to the bit.</summary>
    public static string ToJson(Problem problem) => Json.Write(writer => ProblemWriter.Write(writer, problem));

    /// <summary>
    /// The text by which a stored study knows its problem. A raster enters by its hash: zlib's output differs between
    /// runtimes. The names of its system and unit are left out, unless they change a speed, and so are the names of its
    /// places.
    /// </summary>
    internal static string Identity(Problem problem) =>
        Json.Write(writer =>
            ProblemWriter.Write(
                writer,
                problem.Unlabelled with
                {
                    System = null,
                    PlaneUnit =
                        problem.TimeUnit is not null && problem.PlaneUnit != LengthUnit.Metre
                            ? problem.PlaneUnit
                            : null,
                },
                values => SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan()))
            )
        );
}
