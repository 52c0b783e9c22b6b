using Agopec.Core.Distance.Waves;
using Agopec.Core.Metrics;
using Agopec.Core.Search.Paper;

namespace Agopec.Core.Tests;

public class WaveTests
{
    [Theory]
    [InlineData("linear")]
    [InlineData("sphere")]
    [InlineData("warped")]
    public void Waves_from_between_nodes_converge_at_second_order(string name)
    {
        var known = KnownField.All[name];
        var domain = Metric.For(known.Problem).Domain;
        var source = new Point(0.1234, -0.0567);
        double coarse = Error(1 / 40.0);
        double fine = Error(1 / 160.0);
        Assert.InRange(Math.Log(coarse / fine, 4), 1.7, 3);
        Assert.InRange(fine, 0, 2e-5);

        double Error(double step)
        {
            var march = new FastMarching(new(domain, step));
            march.FromPoints([source], domain.SlownessAt, default);
            return Enumerable
                .Range(0, march.Time.Length)
                .Where(node => march.Grid.Place(node).Length < 0.7)
                .Average(node => Math.Abs(march.Time[node] - known.Distance(source, march.Grid.Place(node))));
        }
    }

    [Fact]
    public void Each_node_goes_to_the_centre_that_is_nearest_in_time()
    {
        var known = KnownField.All["linear"];
        var domain = Metric.For(known.Problem).Domain;
        Property
            .PointInDisc(0.8)
            .Array[7]
            .Holds(
                centres =>
                {
                    var cells = new DirichletCells(domain, new(domain, 0.01));
                    cells.Split(centres, default);
                    foreach (
                        var node in Enumerable
                            .Range(0, cells.Grid.Inside.Length)
                            .Where(node => cells.Grid.Place(node).Length < 0.8)
                    )
                    {
                        var times = Array.ConvertAll(centres, centre => known.Distance(centre, cells.Grid.Place(node)));

                        // Where two waves arrive within half a step's time of each other, either may win.
                        Assert.InRange(
                            times[cells.Waves.Owner[node]] - times.Min(),
                            0,
                            cells.Grid.Step * cells.Grid.Slowness[node] / 2
                        );
                    }
                },
                count: 3
            );
    }

    [Theory]
    [InlineData(false, 1e-9)]
    [InlineData(true, 2e-3)]
    public void In_a_ring_shaped_cell_the_latest_of_the_meeting_points_wins(bool waves, double tolerance)
    {
        // The start lies in the narrow side of the ring, beside a lesser peak.
        var (centre, radius) = OneCell(
            new(Shape.Rectangle(0, 0, 10, 6)) { Holes = [Shape.Circle(3, 3, 1.5)] },
            new(0.8, 0.8),
            waves
        );
        Assert.InRange(radius, 2.75 - tolerance, 2.77);
        Assert.Equal(
            radius,
            Math.Min((centre - new Point(3, 3)).Length - 1.5, Math.Min(10 - centre.X, 3 - Math.Abs(centre.Y - 3))),
            tolerance * 3
        );
    }

    [Theory]
    [InlineData(false, 1e-12)]
    [InlineData(true, 0.05)]
    public void On_a_ridge_the_middle_is_taken(bool waves, double tolerance)
    {
        var (centre, radius) = OneCell(new(Shape.Rectangle(0, 0, 10, 2)), new(0.3, 0.2), waves);
        Assert.Equal(1, radius, tolerance / 10);
        Assert.InRange((centre - new Point(5, 1)).Length, 0, tolerance);
    }

    [Fact]
    public void A_wall_thinner_than_the_grid_still_bounds_the_circle() =>
        Assert.Equal(
            1.5,
            OneCell(
                new(Shape.Rectangle(0, 0, 4, 4)) { Holes = [Shape.Rectangle(1.0003, -1, 1.0004, 5)] },
                new(2, 2),
                waves: true
            ).Radius,
            0.01
        );

    [Fact]
    public void A_sweep_by_waves_agrees_with_exact_geometry()
    {
        var domain = Metric.For(KnownField.Square).Domain;
        Point[] exact = [new(0.2, 0.3), new(0.7, 0.15), new(0.55, 0.6), new(0.15, 0.85), new(0.9, 0.8)];
        Point[] marched = [.. exact];
        Assert.Equal(
            new ExactIteration(domain, 5, quick: false).Apply(exact, default),
            new WaveIteration(domain, new(domain, 0.005)).Apply(marched, default),
            3e-4
        );
    }

    [Fact]
    public void The_heap_gives_nodes_in_order_of_time()
    {
        var singles = Property.Between(-1, 5).Select(time => (double)(float)time);
        singles
            .Array[0, 3000]
            .Holds(
                times =>
                {
                    var heap = new NodeHeap();
                    var popped = new List<double>();
                    foreach (var (node, time) in times.Index())
                        heap.Push(node, time);
                    while (heap.TryPop(out var node))
                        popped.Add(times[node]);
                    Assert.Equal(times.Order(), popped);
                },
                count: 10
            );
    }

    private static (Point Centre, double Radius) OneCell(Problem problem, Point start, bool waves)
    {
        var domain = Metric.For(problem).Domain;
        Point[] centres = [start];
        var radius = (
            waves
                ? new WaveIteration(domain, new(domain, 0.02))
                : (PaperIteration)new ExactIteration(domain, 1, quick: false)
        ).Apply(centres, default);
        return (centres[0], radius);
    }
}
