using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Problems;

/// <summary>Demand as a file gives it: a raster of counts, or points and areas with a column of weights.</summary>
/// <param name="Part">The file's content.</param>
/// <param name="WeightColumn">The column of weights; null if each feature weighs 1.</param>
internal sealed record DemandDraft(Part Part, string? WeightColumn = null)
{
    /// <summary>All areas together are spread over about this many places.</summary>
    private const double PlacesInAreas = 200_000;

    /// <summary>A small area gets about this many places all the same, unless there are very many areas.</summary>
    private const double LeastPlacesInArea = 12;

    /// <summary>The most cells of a raster. Above the limit on places, neighbouring cells are summed.</summary>
    private const long MostCells = 2_000_000_000;

    /// <summary>The weight of each point, if the problem itself lists them.</summary>
    public double[]? Weights { get; init; }

    /// <summary>A box around it, in its own system, which stands for a container that is left out.</summary>
    public Outline Frame
    {
        get
        {
            var box = Part.Outline.Vertices.Any()
                ? Box.Around(Part.Outline.Vertices)
                : throw new InputException("there is none", Part.Place);
            return Outline.Frame(box.Grown(box.Width * box.Height > 0 ? 0 : 1e-6 * Math.Max(1, box.Size))) with
            {
                System = Part.Outline.System,
                IsSystemAssumed = Part.Outline.IsSystemAssumed,
            };
        }
    }

    /// <summary>The places and their weights in the problem's system. Their total is the file's.</summary>
    public Demand In(CoordinateSystem? own, CoordinateSystem? target, Action<string> warn)
    {
        var (places, weights) = Part.Outline.Mask is { } raster ? OfCells(raster, warn) : OfFeatures(own, warn);
        var points = Part with
        {
            Outline = new() { Points = places, Warnings = Part.Outline.Warnings },
        };
        return new(points.In(own, target, warn).Points, weights);
    }

    private static IEnumerable<Point> Spread(Polygon area, double count)
    {
        var box = area.Bounds();
        var step = Math.Max(Math.Sqrt(area.Area / count), box.Size / count);
        var (columns, rows) = ((int)Math.Ceiling(box.Width / step), (int)Math.Ceiling(box.Height / step));
        var inside = new IndexedPointInAreaLocator(area);
        var lattice =
            from row in Enumerable.Range(0, rows)
            from column in Enumerable.Range(0, columns)
            select new Point(
                box.Left + (column + 0.5) * box.Width / columns,
                box.Bottom + (row + 0.5) * box.Height / rows
            );
        return lattice
            .Where(place => inside.Locate(place.ToCoordinate()) == Location.Interior)
            .DefaultIfEmpty(area.InteriorPoint.Coordinate.ToPoint());
    }

    private (List<Point>, List<double>) OfCells(RasterSource raster, Action<string> warn)
    {
        if (WeightColumn is not null)
            throw new InputException("a raster has no columns: its cells are the weights", "weight");
        Limits.Require(raster.Count, MostCells, "cells of demand");
        var across = (int)Math.Ceiling(Math.Sqrt(raster.Count / (0.9 * Limits.DemandPlaces)));
        across = raster.Count <= Limits.DemandPlaces ? 1 : across;
        if (across > 1)
            warn(
                $"the raster is large, so each {across} × {across} of its cells are summed, at their centre of weight"
            );

        List<Point> places = [];
        List<double> weights = [];
        var negative = 0L;
        var stripRows = across * Math.Max(1, Limits.RasterCells / raster.Columns / across);
        for (var top = 0; top < raster.Rows; top += stripRows)
        {
            var strip = new CellWindow(0, top, raster.Columns, Math.Min(stripRows, raster.Rows - top));
            var values = raster.Cells(strip);
            negative += values.Count(value => value < 0);
            for (var row = top; row < top + strip.Rows; row += across)
            {
                for (var column = 0; column < raster.Columns; column += across)
                    AddBlock(strip, values, column, row);
            }
        }

        if (negative > 0)
            warn(
                negative == 1
                    ? "1 cell is negative, and is taken as empty"
                    : Invariant($"{negative:N0} cells are negative, and are taken as empty")
            );
        return (places, weights);

        void AddBlock(CellWindow strip, double[] values, int left, int top)
        {
            var (sum, moment) = (0.0, default(Point));
            for (var k = 0; k < across * across; k++)
            {
                var (column, row) = (left + k % across, top + k / across);
                if (!strip.Holds(column, row) || values[strip.PlaceOf(column, row)] is not (> 0 and var value))
                    continue;
                sum += value;
                moment += value * new Point(column - left, row - top);
            }

            if (sum == 0)
                return;
            places.Add(
                raster.Corner
                    + new Point(
                        (left + 0.5 + moment.X / sum) * raster.Cell.X,
                        (raster.Rows - top - 0.5 - moment.Y / sum) * raster.Cell.Y
                    )
            );
            weights.Add(sum);
        }
    }

    private (List<Point>, List<double>) OfFeatures(CoordinateSystem? own, Action<string> warn)
    {
        var outline = own is { IsGeographic: true } ? Part.Outline.Unwrapped(warn) : Part.Outline;
        if (outline.Traces.Count > 0)
            throw new InputException("it has lines, but demand is a raster, points or areas");

        var weightOf = Weigher([.. outline.PointRows, .. outline.PolygonRows], warn);
        List<Point> places = [.. outline.Points];
        List<double> weights =
        [
            .. Weights ?? places.Select((place, item) => weightOf(outline.PointRows.ElementAtOrDefault(item), place)),
        ];

        // The parts of one feature share its row, and its weight by their areas.
        var parts = outline
            .Polygons.Select(
                (rings, item) =>
                    (Row: outline.PolygonRows.ElementAtOrDefault(item) ?? new([], []), Shape: Polygons.From(rings))
            )
            .ToList();
        var step = parts.Sum(part => part.Shape.Area) / PlacesInAreas;
        var least = Math.Clamp(Limits.DemandPlaces / 4.0 / parts.Count, 1, LeastPlacesInArea);
        foreach (
            var feature in parts.GroupBy(
                part => (object)part.Row,
                part => part.Shape,
                ReferenceEqualityComparer.Instance
            )
        )
        {
            var weight = weightOf((FeatureRow?)feature.Key, feature.First().Coordinate.ToPoint());
            var whole = feature.Sum(shape => shape.Area);
            foreach (var shape in whole > 0 ? feature.Where(shape => shape.Area > 0) : feature.Take(1))
            {
                Point[] spread =
                    whole > 0 ? [.. Spread(shape, Math.Max(least, shape.Area / step))] : [shape.Coordinate.ToPoint()];
                places.AddRange(spread);
                weights.AddRange(
                    Enumerable.Repeat(weight * (whole > 0 ? shape.Area / whole : 1) / spread.Length, spread.Length)
                );
            }
        }

        return (places, weights);
    }

    /// <summary>The way from a feature's row, and a place of it for messages, to its weight.</summary>
    private Func<FeatureRow?, Point, double> Weigher(List<FeatureRow> rows, Action<string> warn)
    {
        if (WeightColumn is null)
        {
            var numeric = rows.SelectMany(row => row.Keys.Zip(row.Values))
                .Where(cell => Numbers.Parse(cell.Second) is not null)
                .Select(cell => cell.First)
                .Distinct()
                .ToList();
            if (numeric.Count > 0)
                warn(
                    $"each place weighs 1; to weigh them by a column, name it with --weight: {string.Join(", ", numeric)}"
                );
            return (_, _) => 1;
        }

        var key = FeatureRow.KeyNamed(rows, WeightColumn, "weight");
        if (rows.Distinct().Count(row => row[key].Trim() == "") is > 0 and var blank)
            warn($"{blank} of the features have no value for '{key}', and weigh nothing");
        return (row, place) =>
            (row?[key].Trim() ?? "") is { Length: > 0 } text
                ? InputException.Within($"'{key}' at {place}", () => Numbers.ParseAlone(text))
                : 0;
    }
}
