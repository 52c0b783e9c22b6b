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

    /// <summary>The key that some of these rows have, and that a user means by a name in any case.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static string KeyNamed(IEnumerable<FeatureRow> rows, string name, string place)
    {
        var keys = rows.SelectMany(row => row.Keys).Distinct().ToList();
        return keys.Find(key => key == name)
            ?? keys.Find(key => key.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"there is no column '{name}'; {(keys.Count > 0 ? $"there are {string.Join(", ", keys)}" : "the features have no attributes")}",
                place
            );
    }
}
