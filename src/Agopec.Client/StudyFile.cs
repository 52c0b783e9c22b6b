using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Agopec.Contracts;
using Agopec.Core.Basics;

namespace Agopec.Client;

/// <summary>
/// A .study file: a zip that holds a whole study or sweep. Its manifest has the format, and names each other entry by
/// its SHA-256, so equal problems are stored once and any damage shows.
/// </summary>
internal sealed class StudyFile : IDisposable
{
    public const string Extension = ".study";

    /// <summary>The version of the file. The records in it have the store's own format.</summary>
    private const int Format = 1;

    private const string ManifestEntry = "manifest.json";

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly ZipArchive zip;
    private readonly HashSet<string> written = [];

    private StudyFile(ZipArchive zip) => this.zip = zip;

    public static StudyFile Create(Stream stream) => new(new(stream, ZipArchiveMode.Create, leaveOpen: true));

    /// <summary>Opens a file, and checks all of it.</summary>
    /// <exception cref="InputException">It is missing, damaged or of a newer format.</exception>
    public static (StudyFile File, Manifest Contents) Open(string path)
    {
        StudyFile? file = null;
        try
        {
            file = new(ZipFile.OpenRead(path));
            var manifest = file.Bytes(ManifestEntry);
            using (var versions = JsonDocument.Parse(manifest))
                RequireKnown(
                    versions.RootElement.GetProperty("format").GetInt64(),
                    versions.RootElement.GetProperty("storeFormat").GetInt64()
                );
            if (file.zip.Comment != Digest(manifest))
                throw new InvalidDataException();

            var contents = JsonSerializer.Deserialize<Manifest>(manifest, Options)!;
            foreach (
                var entry in contents
                    .Studies.Append(contents.Sweep)
                    .OfType<Member>()
                    .SelectMany(member => new[] { member.Definition, member.State })
                    .Distinct()
            )
            {
                if (Digest(file.Bytes(entry)) != entry)
                    throw new InvalidDataException();
            }

            (var opened, file) = (file, null);
            return (opened, contents);
        }
        catch (Exception fault)
            when (fault is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new InputException("there is no such file, or it may not be read");
        }
        catch (Exception fault)
            when (fault
                    is InvalidDataException
                        or IOException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
            )
        {
            throw new InputException("this is no .study file, or it is damaged or cut short; nothing was imported");
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>Adds a study's or a sweep's records.</summary>
    public Member Add(string suffix, StudyDefinition definition, byte[] state) =>
        new(suffix, Add(JsonSerializer.SerializeToUtf8Bytes(definition, Options)), Add(state));

    /// <summary>Adds the manifest, whose own SHA-256 is the zip's comment.</summary>
    public void Finish(string name, Member? sweep, Member[] studies)
    {
        var manifest = JsonSerializer.SerializeToUtf8Bytes(
            new Manifest(Format, Product.StoreFormat, name, sweep, studies),
            Options
        );
        Write(ManifestEntry, manifest);
        zip.Comment = Digest(manifest);
    }

    public (StudyDefinition Definition, byte[] State) Read(Member member) =>
        (JsonSerializer.Deserialize<StudyDefinition>(Bytes(member.Definition), Options)!, Bytes(member.State));

    public void Dispose() => zip.Dispose();

    private static void RequireKnown(long format, long storeFormat)
    {
        if (format > Format || storeFormat > Product.StoreFormat)
            throw new InputException(
                $"a newer agopec than {Product.Version} wrote this file; use that one. Nothing was imported"
            );
    }

    private static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private string Add(byte[] bytes)
    {
        var entry = Digest(bytes);
        if (written.Add(entry))
            Write(entry, bytes);
        return entry;
    }

    private void Write(string entry, byte[] bytes)
    {
        using var stream = zip.CreateEntry(entry, CompressionLevel.Fastest).Open();
        stream.Write(bytes);
    }

    private byte[] Bytes(string name)
    {
        var entry = zip.GetEntry(name) ?? throw new InvalidDataException();
        Limits.Require(entry.Length, Limits.UnpackedBytes, "bytes in one entry");
        var bytes = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>A study or a sweep in the file.</summary>
    /// <param name="Suffix">What its name has after the file's own, such as /n=12.</param>
    /// <param name="Definition">The entry of its problem.</param>
    /// <param name="State">The entry of its other records.</param>
    internal sealed record Member(string Suffix, string Definition, string State);

    internal sealed record Manifest(int Format, int StoreFormat, string Name, Member? Sweep, Member[] Studies);
}
