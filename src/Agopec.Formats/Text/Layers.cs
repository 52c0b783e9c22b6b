namespace Agopec.Formats.Text;

/// <summary>Picks a layer of a file that may have several.</summary>
internal static class Layers
{
    /// <summary>The layer of centres in the files that Agopec writes.</summary>
    public const string Centres = "centers";

    /// <summary>The layer that is wanted, in any case, or else the only one.</summary>
    public static string Choose(IReadOnlyList<string> names, string? wanted)
    {
        var listed = string.Join(", ", names.Take(20).Select(name => $"'{InputFile.Excerpt(name)}'"));
        if (names.Count == 0)
            throw new InputException("the file has no layer of shapes");
        if (wanted is not null)
        {
            return names.FirstOrDefault(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    $"there is no layer '{InputFile.Excerpt(wanted)}'; the layers are {listed}"
                );
        }
        return names is [var only]
            ? only
            : throw new InputException(
                $"there are several layers: {listed}; choose one with \"layer\", or as FILE#LAYER"
            );
    }
}
