using System.Text.Json;
using Agopec.Formats.Text;

namespace Agopec.Client;

/// <summary>
/// The settings of a cluster and of one silo: from the cluster file, overridden by AGOPEC_* variables, overridden by
/// flags.
/// </summary>
internal sealed class Settings
{
    public static readonly string[] Keys =
    [
        "clusterId",
        "redis",
        "redisPassword",
        "redisPasswordFile",
        "redisAuthority",
        "certificate",
        "key",
        "authority",
        "insecure",
        "address",
        "port",
        "gatewayPort",
        "workers",
        "probeSeconds",
        "checkpointSeconds",
        "http",
        "httpToken",
        "httpTokenFile",
        "logLevel",
        "logFormat",
        "logFile",
        "format",
    ];

    private readonly Dictionary<string, (string Value, string Place, string Folder)> values = [];

    public Settings(string? file, params IEnumerable<(string Key, string? Value)> flags)
    {
        if (file is not null)
            InputException.Within(file, () => Json.Read(InputFile.Text(file), root => ReadFile(root, file)));
        foreach (var key in Keys)
            Set(key, Environment.GetEnvironmentVariable(Variable(key)), Variable(key), "");
        foreach (var (key, value) in flags)
            Set(key, value, $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(key)}", "");
        File = file;
    }

    public string? File { get; }

    public string? Text(string key) => values.TryGetValue(key, out var setting) ? setting.Value : null;

    public string Required(string key) =>
        Text(key)
        ?? throw new InputException($"{key} is not set; put it in the cluster file, or in {Variable(key)}", File);

    /// <summary>A path; one from the cluster file is relative to that file.</summary>
    public string? Path(string key) =>
        values.TryGetValue(key, out var setting) ? System.IO.Path.Combine(setting.Folder, setting.Value) : null;

    /// <summary>A secret, given directly or in the file that the key with "File" after it names.</summary>
    public string? Secret(string key) =>
        Text(key)
        ?? (Path($"{key}File") is { } path ? InputException.Within(path, () => InputFile.Text(path).Trim()) : null);

    public double Number(string key, double otherwise, double least, double most) =>
        Text(key) is not { } text ? otherwise
        : Numbers.Parse(text) is { } value && value >= least && value <= most ? value
        : throw Fault(key, FormattableString.Invariant($"expected a number from {least} to {most}"));

    public int Whole(string key, int otherwise, int least, int most)
    {
        var value = Number(key, otherwise, least, most);
        return double.IsInteger(value) ? (int)value : throw Fault(key, "expected a whole number");
    }

    /// <summary>One of some words, in any case; the first is the default.</summary>
    public string Choice(string key, params string[] words) =>
        Array.Find(words, word => word.Equals(Text(key) ?? words[0], StringComparison.OrdinalIgnoreCase))
        ?? throw Fault(key, $"expected {string.Join(" or ", words)}");

    /// <summary>A refusal that names where a setting came from, and never its value, which may be a secret.</summary>
    public InputException Fault(string key, string cause) =>
        new(cause, values.TryGetValue(key, out var setting) ? setting.Place : key);

    private static string Variable(string key) => $"AGOPEC_{JsonNamingPolicy.SnakeCaseUpper.ConvertName(key)}";

    private bool ReadFile(JsonElement root, string file)
    {
        if (root.ValueKind != JsonValueKind.Object)
            throw new InputException("expected an object in { } with the keys clusterId and redis");
        new Fields(root).RequireFormat(1);
        var fields = new Fields(root, Keys);
        foreach (var key in Keys.Where(fields.Has))
        {
            Set(
                key,
                fields.Get(key, value => value.ToString()),
                $"{file}: {key}",
                System.IO.Path.GetDirectoryName(file) ?? ""
            );
        }
        return true;
    }

    private void Set(string key, string? value, string place, string folder)
    {
        if (!string.IsNullOrWhiteSpace(value))
            values[key] = (value.Trim(), place, folder);
    }
}
