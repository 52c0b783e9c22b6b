using System.Text.Json;

namespace Agopec.Formats.Text;

/// <summary>
/// The members of a JSON object, by keys in any case. A null counts as absent, and a fault in a member names its key.
/// </summary>
internal sealed class Fields
{
    private readonly Dictionary<string, JsonElement> members = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="element">The object.</param>
    /// <param name="allowed">The keys it may have; if none are given, it may have any.</param>
    public Fields(JsonElement element, params string[] allowed)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw element.Unexpected(
                allowed.Length > 0 ? $"an object in {{ }} with keys such as \"{allowed[0]}\"" : "an object in { }"
            );
        }
        foreach (var member in element.EnumerateObject())
        {
            var key = member.Name.Trim();
            if (allowed.Length > 0 && !allowed.Contains(key, StringComparer.OrdinalIgnoreCase))
                throw Unknown(key, allowed);
            if (
                member.Value.ValueKind != JsonValueKind.Null
                && !members.TryAdd(key, member.Value)
                && allowed.Length > 0
            )
                throw new InputException($"the key \"{key}\" is given twice");
        }
    }

    public int Count => members.Count;

    public bool Has(string key) => members.ContainsKey(key);

    public T Get<T>(string key, Func<JsonElement, T> read) =>
        members.TryGetValue(key, out var value)
            ? InputException.Within(key, () => read(value))
            : throw new InputException($"the key \"{key}\" is missing");

    public T Get<T>(string key, Func<JsonElement, T> read, T otherwise) => Has(key) ? Get(key, read) : otherwise;

    /// <summary>Acts on a member, if it is there.</summary>
    public void Read(string key, Action<JsonElement> act) =>
        Get(
            key,
            value =>
            {
                act(value);
                return true;
            },
            false
        );

    /// <summary>Refuses a stored form that a later version wrote.</summary>
    public void RequireFormat(int newest)
    {
        var format = Get("format", Json.Whole, newest);
        if (format < 1 || format > newest)
        {
            throw new InputException(
                $"this is format {format}, but this version of agopec reads up to format {newest}; a newer one is needed",
                "format"
            );
        }
    }

    private static InputException Unknown(string key, string[] allowed)
    {
        var shown = InputFile.Excerpt(key);
        var hint = Spelling.Nearest(shown, allowed) is { } nearest
            ? $"did you mean \"{nearest}\"?"
            : $"the keys are {string.Join(", ", allowed.Where(known => known[0] != '$'))}";
        return new($"unknown key \"{shown}\"; {hint}");
    }
}
