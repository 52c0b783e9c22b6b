using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Problems;

/// <summary>A raster that a problem names, before it is known which part is needed and in which system.</summary>
/// <param name="Source">The raster.</param>
/// <param name="Meaning">What its values are.</param>
/// <param name="Sampling">Null if the user has not said.</param>
/// <param name="Heights">The unit of its heights, if the user has said.</param>
internal sealed record RasterDraft(
    RasterSource Source,
    RasterMeaning Meaning,
    Sampling? Sampling = null,
    LengthUnit? Heights = null
)
{
    /// <summary>Across a step of this factor, blending the speed changes the time over a cell by a tenth.</summary>
    private const double TellingStep = 2;

    /// <summary>A raster with up to this many cells is kept whole.</summary>
    private const int SmallRaster = 1 << 20;

    /// <summary>Heights on cells smaller than this can only be on a grid of degrees.</summary>
    private const double DegreeCell = 0.02;

    /// <summary>
    /// A window's side is at most this share of the limit's, which leaves room for rounding to cells.
    /// </summary>
    private const double WindowShare = 0.95;

    public Outline Extent => Outline.Frame(Source.Extent) with { System = Source.System };

    /// <summary>The speed over a problem's region.</summary>
    /// <param name="problem">The problem so far.</param>
    /// <param name="own">The raster's system.</param>
    /// <param name="hasUnit">Whether the unit of its values is stated.</param>
    /// <param name="warn">Told of each assumption.</param>
    public Speed ToSpeed(Problem problem, CoordinateSystem? own, bool hasUnit, Action<string> warn)
    {
        var target = CoordinateSystem.Of(problem);
        var back = new Conversion(target, own);
        var region = Bounds(problem);
        var source = problem.Crs == Crs.Wgs84 && !back.Reprojects ? Facing(region) : Source;
        var raster = Window(
            source,
            Box.Around(Outline.Frame(region).Converted(back).Vertices),
            problem is { Ask.ConfinesOnlyCentres: true, Paths: PathExtent.Anywhere },
            warn
        );
        if (back.Reprojects)
        {
            warn(
                $"the raster is resampled from {own} to longitude and latitude, and the stated accuracy is for the resampled one"
            );
            foreach (var doubt in back.Doubts)
                warn(doubt);
            var covered = Box.Around(Outline.Frame(raster.Extent).Converted(new(own, target)).Vertices);
            raster = Resampling.Onto(raster, covered, back, blends: Meaning == RasterMeaning.Elevation);
        }
        if (Meaning == RasterMeaning.Elevation)
            return Speed.FromRaster(WithHeightsIn(problem.Unit, own, raster, warn), Meaning, Sampling ?? default);

        if (Sampling is null && RasterSpeeds.LargestStep(raster) is (>= TellingStep and var factor, var place))
        {
            warn(
                Invariant(
                    $"neighbouring cells differ by a factor of {factor:G3} at {place}, and the speed is blended between them, which melts thin walls. "
                )
                    + "For costs and land cover, set \"sampling\": \"cells\"; to keep the blend, set it to \"smooth\". "
                    + "\"cells\" closes the corners between slow cells. GIS cost tools leave them open, so their times can be shorter; \"gis\" has their rule"
            );
        }
        if (!hasUnit && problem.Unit is { } unit && unit != LengthUnit.Metre)
            warn($"the grid is in {unit.Symbol}, so its values are taken to be for lengths in {unit.Symbol} too");
        return Speed.FromRaster(raster, Meaning, Sampling ?? default);
    }

    /// <summary>The box round a problem's container, in its own coordinates.</summary>
    public static Box Bounds(Problem problem)
    {
        var bounds = problem.Container.Bounds;
        if (problem.Crs != Crs.Wgs84 || (problem.Container.Disc is null && bounds.Width < 180))
            return bounds;

        // A disc's radius is in metres, and a wide region may be a narrow one that was cut at the antimeridian.
        var chart = Chart.For(problem);
        return Box.Around(
            Outline.Frame(chart.ToPlane(problem.Container).Bounds).Vertices.Select(chart.ToUnwrappedWorld)
        );
    }

    /// <summary>A grid of degrees, with longitudes that run on about the region.</summary>
    private RasterSource Facing(Box region) =>
        Source.Rolled(ColumnRoll.About(region.Centre.X, Source.Corner.X, Source.Cell.X, Source.Columns));

    /// <summary>
    /// Paths between circles stay in the region. Those between points get as much of the raster as can be had.
    /// </summary>
    private Raster Window(RasterSource source, Box region, bool hasPoints, Action<string> warn)
    {
        if (Source.IsWindow || Source.Count <= (hasPoints ? Limits.RasterCells : SmallRaster))
            return Source.Read();
        if (!hasPoints)
            return source.Read(region);
        var longestSide = WindowShare * Math.Sqrt(Limits.RasterCells * Source.Cell.X * Source.Cell.Y);
        var window = region.Grown(Math.Clamp((longestSide - region.Size) / 2, 0, region.Size));
        warn($"the raster is too large to be read whole, so paths between points stay within {window}");
        return source.Read(window);
    }

    private Raster WithHeightsIn(LengthUnit? ground, CoordinateSystem? own, Raster raster, Action<string> warn)
    {
        var stated = Heights ?? Source.HeightUnit;
        var heights = stated ?? own?.Unit ?? LengthUnit.Metre;
        if (stated is null && heights != LengthUnit.Metre && !Source.IsWindow)
            warn($"the heights are taken to be in {heights.Symbol}, as the grid is; if they are not, set \"heights\"");
        if (ground is null && raster.Cell.X < DegreeCell && Extent.FitsTheGlobe)
            warn(
                "the grid names no system and is taken to be in metres, but its cells are so small that they may be degrees; if so, set crs to wgs84"
            );
        var factor = heights.Metres / (ground?.Metres ?? 1);
        return factor == 1
            ? raster
            : raster with
            {
                Values = Array.ConvertAll(raster.Values, height => factor * height),
            };
    }
}
