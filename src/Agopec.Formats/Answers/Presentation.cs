using Agopec.Core.Covering;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Reaching;
using Agopec.Core.Regions;
using Agopec.Formats.Pictures;
using Agopec.Formats.Text;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Answers;

/// <summary>What an answer is likely to be used for, which decides the download that is offered first.</summary>
internal enum Use
{
    Map,
    Sheet,
    Research,
}

/// <summary>
/// How the answers to one case of <see cref="Ask"/> are shown: what the writers get, and how the picture is drawn.
/// Unless a case says otherwise, they are equal circles.
/// </summary>
internal abstract class Presentation
{
    /// <summary>The sides of the polygon that stands for a round circle.</summary>
    private const int Sides = 96;

    /// <summary>Above this many circles each has a quarter of those sides, to keep files small.</summary>
    private const int ManyCircles = 5000;

    /// <summary>Whether a picture can show Dirichlet cells and wave fronts.</summary>
    public virtual bool DrawsCells => true;

    /// <summary>The headings of the columns that it adds, which a user's own must make way for.</summary>
    protected virtual string[] OwnColumns => [];

    public static Presentation Of(Ask ask) =>
        ask switch
        {
            Ask.Pack => new OfCircles(),
            Ask.Spread => new OfPoints(),
            Ask.Cover => new OfCovering(),
            Ask.Reach => new OfReach(),
            _ => new OfList(),
        };

    public Use UseOf(Problem problem) =>
        problem.Crs == Crs.Wgs84 || problem.System is not null ? Use.Map : UseInPlane(problem);

    /// <param name="result">The answer.</param>
    /// <param name="instance">Its problem, with a least container at its size. Only the areas need it.</param>
    public virtual Content ContentOf(Result result, Lazy<Instance> instance)
    {
        var (problem, packing) = result;
        var (listed, common) = (problem.Ask.Radii, result.DrawnRadius);
        var centres = new Places(Layers.Centres, packing.Centers, row => listed.Count > 0 ? listed[row] : common)
        {
            Names = result.Names,
            Further =
            [
                .. RowColumns(result.Rows),
                .. Column.OfLabels(
                    [
                        .. problem.Parcels is { } parcels
                            ? [new LabelColumn(parcels.Key, result.ParcelNames)]
                            : Array.Empty<LabelColumn>(),
                        .. problem.SiteColumns.Select(column => column with { Values = result.OfSites(column.Values) }),
                    ],
                    result.Rows.Count > 0 ? ["row", "place"] : OwnColumns
                ),
            ],
        };
        var isRound = problem is { Crs: Crs.Plane, HasStraightPaths: true, SpacingAcross: null };
        return new(centres, new(() => AreasInWorld(instance.Value.Metric, centres, result)))
        {
            Marks =
                problem.Fixed.Count > 0 ? [Fixed(problem, [.. Enumerable.Range(0, problem.Fixed.Count)], common)] : [],
            Circles = isRound
                ?
                [
                    .. packing.Centers.Select(
                        (centre, row) => new Disc(centre, centres.RadiusOf(row) * problem.Speed.Value)
                    ),
                ]
                : null,
        };
    }

    /// <summary>The answer drawn in its scene.</summary>
    public virtual Drawing Draw(Scene scene, Result result, PictureOptions options) =>
        new PackingLayers(scene, result).Draw(options);

    protected virtual Use UseInPlane(Problem problem) => Use.Map;

    /// <summary>Some of a problem's fixed centres, with their names and columns.</summary>
    protected static Places Fixed(Problem problem, int[] numbers, double radius)
    {
        return new(Content.FixedLayer, Picked(problem.Fixed), _ => radius)
        {
            Names = Picked(problem.FixedNames),
            Further = Column.OfLabels(
                problem.FixedColumns.Select(column => column with { Values = Picked(column.Values) })
            ),
        };

        T[] Picked<T>(IReadOnlyList<T> all) => all.Count == 0 ? [] : Array.ConvertAll(numbers, number => all[number]);
    }

    /// <summary>The areas on the chart: here each centre's circle.</summary>
    protected virtual IEnumerable<Geometry> Areas(Metric metric, Point[] centres, Func<int, double> radiusOf)
    {
        if (metric.RoundSpeed is not { } speed)
            return metric.Fronts(centres).Circles(radiusOf(0), metric.HasSmoothRays).Select(Polygons.EvenOdd);

        var sides = centres.Length > ManyCircles ? Sides / 4 : Sides;
        return centres.Select(
            (centre, row) =>
                Polygons.From([
                    [
                        .. Enumerable
                            .Range(0, sides)
                            .Select(k => centre + radiusOf(row) * speed * Point.AtTurn((double)k / sides)),
                    ],
                ])
        );
    }

    /// <summary>
    /// The marks of the fixed centres that a path reaches. Only those have an area, and the layers must match row by
    /// row.
    /// </summary>
    protected static IEnumerable<Places> UsedFixed(Content content, Result result, Lazy<Instance> instance) =>
        content
            .Marks.Select(marks =>
                result.Problem.HasStraightPaths
                    ? marks
                    : Fixed(result.Problem, instance.Value.Domain.FixedNumbers, result.DrawnRadius)
            )
            .Where(marks => marks.Points.Count > 0);

    private static Column[] RowColumns(IReadOnlyList<(int Row, int Place)> rows) =>
        rows.Count == 0
            ? []
            :
            [
                new WholeColumn("row", centre => rows[centre].Row),
                new WholeColumn("place", centre => rows[centre].Place),
            ];

    private Geometry[] AreasInWorld(Metric metric, Places places, Result result)
    {
        var chart = metric.Domain.Chart;
        var areas = Footprints.Of(result, chart)?.Select(ring => Polygons.From([ring]))
            ?? Areas(metric, [.. places.Points.Select(chart.ToPlane)], places.RadiusOf);
        return [.. areas.Select(area => area.Map(ring => Array.ConvertAll(ring, chart.ToUnwrappedWorld)))];
    }

    private sealed class OfCircles : Presentation
    {
        protected override Use UseInPlane(Problem problem) =>
            problem is { Count: null, Speed.IsPlain: true } ? Use.Sheet : Use.Research;
    }

    private sealed class OfPoints : Presentation
    {
        public override Content ContentOf(Result result, Lazy<Instance> instance) =>
            base.ContentOf(result, instance) with
            {
                DrawsCentres = true,
                DrawsOutlines = false,
            };
    }

    private sealed class OfList : Presentation
    {
        public override bool DrawsCells => false;

        public override Drawing Draw(Scene scene, Result result, PictureOptions options) =>
            new ListLayers(scene, result).Draw();

        protected override Use UseInPlane(Problem problem) => Use.Sheet;
    }

    private sealed class OfCovering : Presentation
    {
        public override bool DrawsCells => false;

        public override Content ContentOf(Result result, Lazy<Instance> instance)
        {
            var content = base.ContentOf(result, instance);
            Places[] farthest = result.Packing.Farthest is { } place
                ? [new(Content.FarthestLayer, [place], _ => result.Packing.Radius)]
                : [];
            return content with { DrawsCentres = true, Marks = [.. farthest, .. UsedFixed(content, result, instance)] };
        }

        public override Drawing Draw(Scene scene, Result result, PictureOptions options) =>
            new CoverLayers(scene, result).Draw();

        /// <summary>A covering's areas are the land that each centre reaches first.</summary>
        protected override IEnumerable<Geometry> Areas(Metric metric, Point[] centres, Func<int, double> radiusOf) =>
            ServiceAreas.Of(metric, centres);
    }

    private sealed class OfReach : Presentation
    {
        public override bool DrawsCells => false;

        protected override string[] OwnColumns => ["rank", "gain"];

        public override Content ContentOf(Result result, Lazy<Instance> instance)
        {
            var content = base.ContentOf(result, instance);
            Column[] ranking =
            [
                new WholeColumn("rank", row => row + 1),
                new NumberColumn("gain", row => result.Packing.Gains.ElementAtOrDefault(row)),
            ];
            return content with
            {
                Centres = content.Centres with { Further = [.. ranking, .. content.Centres.Further] },
                DrawsCentres = true,
                Marks = [.. UsedFixed(content, result, instance)],
                HasUnservedLand = true,
            };
        }

        public override Drawing Draw(Scene scene, Result result, PictureOptions options) =>
            new ReachLayers(scene, result).Draw();

        protected override IEnumerable<Geometry> Areas(Metric metric, Point[] centres, Func<int, double> radiusOf) =>
            CatchmentAreas.Of(metric, Array.ConvertAll(centres, metric.Domain.Chart.ToWorld));
    }
}
