using Agopec.Formats.Outlines;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>The options of one command line, and the way to the files that they name.</summary>
/// <param name="All">All values of an option, by its name. A flag that is set has the value "true".</param>
/// <param name="Locate">Finds the file and the layer that a path names.</param>
/// <param name="ReadCentres">Reads centres from a result, or from any other file of points.</param>
/// <param name="Warn">Told of each assumption.</param>
internal sealed record OptionValues(
    Func<string, IReadOnlyList<string>> All,
    Func<string, (Source File, string? Layer)> Locate,
    Func<string, Outline> ReadCentres,
    Action<string> Warn
)
{
    /// <summary>The names of all options, in the order in which they were given.</summary>
    public IReadOnlyList<string> Order { get; init; } = [];

    /// <summary>An option's value; null if it is not given.</summary>
    public string? Text(string option) => All(option) is [.., var last] ? last : null;

    /// <summary>The shapes in a file, as a part of a problem.</summary>
    public Part Part(string path) => new(path, InputException.Within(path, () =>
            {
                var (source, layer) = Locate(path);
                return OutlineFile.Read(source, layer);
            }));
}
