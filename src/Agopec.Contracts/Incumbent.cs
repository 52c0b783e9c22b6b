using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Agopec.Core.Problems;
using Agopec.Core.Questions;

namespace Agopec.Contracts;

/// <summary>
/// A study's best packing as it is sent and stored. Centres and contacts are flattened pairs.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.incumbent")]
internal sealed record Incumbent(
    long Version,
    long? Run,
    string FoundBy,
    double[] Centres,
    [property: JsonPropertyName("radius")] double Measured,
    double Accuracy,
    double Density,
    double BarrierDensity,
    int[] Contacts,
    int[] BoundaryContacts,
    int[] Rattlers
)
{
    /// <summary>For a covering, the two coordinates of the point that is reached last.</summary>
    [Id(0)]
    public double[]? Farthest { get; init; }

    /// <summary>The two coordinates of <see cref="Packing.Excursion"/>.</summary>
    [Id(1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Excursion { get; init; }

    /// <summary>
    /// With demand: <see cref="Packing.ReachedBefore"/>, <see cref="Packing.Unreachable"/>, and then each centre's
    /// gain.
    /// </summary>
    [Id(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Demand { get; init; }

    [Id(3), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Bearing { get; init; }

    public static Incumbent Of(Packing packing, long version, long? run) =>
        new(
            version,
            run,
            Product.Version,
            Flatten(packing.Centers),
            packing.Measured.Value,
            packing.Accuracy,
            packing.Density,
            packing.BarrierDensity,
            [.. packing.Contacts.SelectMany(contact => new[] { contact.First, contact.Second })],
            [.. packing.BoundaryContacts],
            [.. packing.Rattlers]
        )
        {
            Farthest = packing.Farthest is { } farthest ? Flatten([farthest]) : null,
            Excursion = packing.Excursion is { } outside ? Flatten([outside]) : null,
            Bearing = packing.Bearing,
            Demand = packing.ReachedBefore is { } before ? [before, packing.Unreachable ?? 0, .. packing.Gains] : null,
        };

    public static double[] Flatten(IEnumerable<Point> points) =>
        MemoryMarshal.Cast<Point, double>(points.ToArray()).ToArray();

    public static Point[] Points(double[] coordinates) => MemoryMarshal.Cast<double, Point>(coordinates).ToArray();

    public Packing ToPacking(Ask ask)
    {
        var stored = new Packing
        {
            Centers = Points(Centres),
            Accuracy = Accuracy,
            Density = Density,
            BarrierDensity = BarrierDensity,
            Contacts = [.. Contacts.Chunk(2).Select(pair => (pair[0], pair[1]))],
            BoundaryContacts = BoundaryContacts,
            Rattlers = Rattlers,
            Farthest = Farthest is null ? null : Points(Farthest)[0],
            Excursion = Excursion is null ? null : Points(Excursion)[0],
            Bearing = Bearing,
            ReachedBefore = Demand?[0],
            Unreachable = Demand?[1],
            Gains = Demand?[2..] ?? [],
        };
        return Question.Of(ask).Restored(ask, stored, Measured);
    }
}
