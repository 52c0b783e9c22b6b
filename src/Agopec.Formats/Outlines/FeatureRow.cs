namespace Agopec.Formats.Outlines;

/// <summary>The attributes of a feature, or the other cells of a table's row, as text.</summary>
internal sealed record FeatureRow(IReadOnlyList<string> Keys, IReadOnlyList<string> Values)
{
    public static FeatureRow Empty { get; } = new([], []);

    /// <summary>The value under a key; empty if there is none.</summary>
    public string this[string key] => Keys.Zip(Values).FirstOrDefault(each => each.First == key).Second ?? "";

    public static FeatureRow Of(IEnumerable<(string Key, string? Value)> attributes)
    {
        var present = attributes.Where(each => each.Value is not null).ToList();
        return new(present.ConvertAll(each => each.Key), present.ConvertAll(each => each.Value!));
    }
}
