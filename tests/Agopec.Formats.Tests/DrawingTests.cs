using Agopec.Core.Metrics;

namespace Agopec.Formats.Tests;

/// <summary>DXF and SVG. Each entity is written as its type and then its groups, with spaces for line breaks.</summary>
public sealed class DrawingTests : IDisposable
{
    private const string Sheet = "0 LWPOLYLINE 70 1 10 0 20 0 10 100 20 0 10 100 20 100 10 0 20 100 ";
    private const string UnitBlock =
        "0 BLOCK 2 B 10 1 20 1 0 LWPOLYLINE 70 1 10 1 20 1 10 3 20 1 10 3 20 2 10 1 20 2 0 ENDBLK";

    private readonly Workspace space = new();

    [Theory]
    [InlineData(
        "0 LINE 10 0 20 0 11 10 21 0 0 LINE 10 0 20 10 11 0 21 0.00001 0 ARC 10 0 20 0 40 10 50 0 51 90",
        25 * Math.PI
    )]
    [InlineData(
        "0 LINE 10 0 20 0 11 -10 21 0 0 LINE 10 0 20 10 11 0 21 0 0 ARC 10 0 20 0 40 10 50 0 51 90 230 -1",
        25 * Math.PI
    )]
    [InlineData("0 LWPOLYLINE 70 1 10 0 20 0 10 10 20 0 42 1 10 10 20 10 10 0 20 10", 100 + 12.5 * Math.PI)]
    [InlineData(
        "0 POLYLINE 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 10 20 0 42 -1 0 VERTEX 10 10 20 10 0 VERTEX 10 0 20 10 0 SEQEND",
        100 - 12.5 * Math.PI
    )]
    [InlineData("0 ELLIPSE 10 5 20 5 11 6 21 8 40 0.5 41 0 42 6.283185307179586", 50 * Math.PI)]
    [InlineData(
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 10 10 20 0 10 10 20 10 10 0 20 10 0 LWPOLYLINE 10 0 20 10 10 0 20 0 10 10 20 0",
        25 * Math.PI
    )]
    [InlineData(Sheet + "0 ELLIPSE 10 50 20 50 11 20 21 0 40 0.5", 10_000 - 200 * Math.PI)]
    [InlineData(
        Sheet + Sheet + "0 LINE 10 -5 20 50 11 105 21 50 0 TEXT 10 1 20 1 1 note 0 CIRCLE 67 1 10 50 20 50 40 9",
        10_000
    )]
    [InlineData(
        Sheet + "0 CIRCLE 10 50 20 50 40 30 0 LWPOLYLINE 70 1 10 40 20 40 10 50 20 40 10 50 20 50 10 40 20 50",
        10_100 - 900 * Math.PI
    )]
    [InlineData(Sheet + "0 INSERT 2 B 10 50 20 10 41 2 42 3 50 90 70 2 71 2 44 10 45 10", 10_000 - 4 * 12)]
    public void A_dxf_has_its_true_area_or_a_hair_less(string entities, double area) => AssertArea(area, Dxf(entities));

    [Fact]
    public void Circles_stay_true_circles_and_the_unit_is_kept()
    {
        var problem = ProblemFile.Load(Dxf("0 CIRCLE 10 0 20 0 40 10 0 CIRCLE 10 4 20 0 40 1"));
        Assert.Equal(
            (10, 1, "in"),
            (problem.Container.Disc!.Value.Radius, problem.Holes.Single().Disc!.Value.Radius, problem.DistanceUnit)
        );
    }

    [Fact]
    public void A_flattened_curve_never_gives_a_circle_more_room_than_the_true_one()
    {
        // The middle of a round bite is on the right, and that of a round bulge on the left.
        var solver = new Solver(
            ProblemFile.Load(Dxf("0 LWPOLYLINE 70 1 10 0 20 0 10 100 20 0 42 -1 10 100 20 20 10 0 20 20 42 1"))
        );
        Property
            .Between(-0.5, 0.5)
            .Holds(
                angle =>
                {
                    Assert.InRange(
                        solver.Measure([new Point(100, 10) - 11 * Point.AtTurn(angle / Math.Tau)]).Radius,
                        1 - 3e-4,
                        1 + 1e-12
                    );
                    Assert.InRange(
                        solver.Measure([new Point(0, 10) - 9 * Point.AtTurn(angle / Math.Tau)]).Radius,
                        1 - 3e-4,
                        1 + 1e-12
                    );
                },
                count: 200
            );
    }

    [Theory]
    [InlineData(
        "0 LWPOLYLINE 10 0 20 0 10 100 20 0 10 100 20 100 10 0 20 100 10 0 20 1 0 CIRCLE 10 50 20 50 40 5",
        "does not close"
    )]
    [InlineData("0 SPLINE 11 0 21 0 11 1 21 1", "only fit points")]
    [InlineData("0 CIRCLE 10 0 20 0 40 5 210 1 230 0", "does not lie flat")]
    [InlineData("0 CIRCLE 10 0 20 0 40 five", "CIRCLE at line")]
    [InlineData(Sheet + "0 INSERT 2 B 70 30000 71 30000", "limit")]
    public void A_dxf_that_is_in_doubt_is_refused(string entities, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => ProblemFile.Load(Dxf(entities))).Message,
            StringComparison.Ordinal
        );

    /// <summary>The page is 100 by 50 mm, and a unit of its view is half a millimetre.</summary>
    [Theory]
    [InlineData("""<rect width="200" height="100"/><circle cx="50" cy="50" r="20"/>""", 5000 - 100 * Math.PI)]
    [InlineData(
        """<g transform="translate(10) scale(2 1)"><rect transform="rotate(30)" width="40" height="20" rx="4"/></g>""",
        (800 - 64 + 16 * Math.PI) / 2
    )]
    [InlineData("""<path d="m0,0 40,0a20 20 0 010 40H0z"/>""", 400 + 50 * Math.PI)]
    [InlineData("""<path d="M0 0Q30 60 60 0T120 0V-100H0Z"/>""", 3000)]
    [InlineData("""<path d="M0 0C0 40 60 40 60 0Z"/>""", 360)]
    [InlineData(
        """<defs><polygon id="t" points="0,0 20,0 0,20"/></defs><use href="#t"/><use href="#t" x="50"/><rect display="none" width="9" height="9" x="99"/>""",
        100
    )]
    [InlineData("""<line x2="40"/><polyline points="40,0 40,40 0,0"/>""", 200)]
    public void An_svg_has_its_true_area_in_real_units(string shapes, double area) => AssertArea(area, Svg(shapes));

    [Fact]
    public void An_svgs_y_is_turned_to_point_up() =>
        Assert.Equal(
            new Box(0, 45, 10, 50),
            ProblemFile.Load(Svg("""<rect width="20" height="10"/>""")).Container.Bounds
        );

    public void Dispose() => space.Dispose();

    private static void AssertArea(double area, string path) =>
        Assert.InRange(Metric.For(ProblemFile.Load(path)).Domain.Region.Area / area, 1 - 3e-5, 1 + 1e-6);

    private string Svg(string shapes) =>
        space.Write(
            "drawing.svg",
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="50mm" viewBox="0 0 200 100">{shapes}</svg>"""
        );

    private string Dxf(string entities) =>
        space.Write(
            "drawing.dxf",
            $"0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC 0 SECTION 2 BLOCKS {UnitBlock} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF".Replace(
                ' ',
                '\n'
            )
        );
}
