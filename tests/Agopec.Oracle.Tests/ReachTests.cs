using Agopec.Core.Questions;
using GeographicLib;

namespace Agopec.Oracle.Tests;

/// <summary>The demand that is reached, and its bounds, against plain counts and against trying every choice.</summary>
public sealed class ReachTests
{
    [Fact]
    public void Among_given_sites_the_best_choice_is_found_and_both_bounds_hold() => Draws.Judge(6, dice =>
        {
            var (problem, places, weights) = Towns(dice, 60);
            Complex[] sites = [.. Enumerable.Range(0, 11).Select(_ => dice.InSquare(0, 100))];
            Complex[] standing = dice.Chance(0.5) ? [dice.InSquare(0, 100)] : [];
            problem = problem with { SitePoints = Points(sites), Fixed = Points(standing) };
            var bestByCount = new double[sites.Length + 1];
            for (var chosen = 0; chosen < 1 << sites.Length; chosen++)
            {
                var choice = sites.Where((_, site) => (chosen >> site & 1) == 1).ToArray();
                bestByCount[choice.Length] = Math.Max(
                    bestByCount[choice.Length],
                    Reached(places, weights, [.. choice, .. standing], problem.Within!.Value)
                );
            }

            var count = dice.Next(1, 6);
            var most = problem with { Count = count };
            var packing = new Solver(most).Run(0);
            Assert.Equal((bestByCount[count], bestByCount[0]), (packing.Reached!.Value, packing.ReachedBefore!.Value));
            Assert.InRange(new Instance(most).Bound!.Value, bestByCount[count], 1.1 * bestByCount[count]);
            var centres = packing.Centers.Select(centre => new Complex(centre.X, centre.Y)).ToList();
            var losses = centres.Select(centre =>
                packing.Reached.Value
                - Reached(places, weights, [.. centres.Except([centre]), .. standing], problem.Within!.Value)
            );
            Assert.Equal(losses, packing.Gains);
            Assert.Equal(packing.Gains.OrderDescending(), packing.Gains);

            var fewest = problem with { Share = bestByCount[count] / weights.Sum() };
            var needed = Array.FindIndex(bestByCount, reached => reached >= bestByCount[count]);
            Assert.Equal(needed, new Solver(fewest).Run(0).Centers.Count);
            Assert.InRange(new Instance(fewest).Bound!.Value, needed - 1, needed);
        });

    [Fact]
    public void Two_sites_that_may_stand_anywhere_reach_as_much_as_the_best_two_crossings() => Draws.Judge(5, dice =>
        {
            var (problem, places, weights) = Towns(dice, 14);
            var within = problem.Within!.Value;
            var crossings =
                from one in places
                from other in places
                let half = (other - one) / 2
                where half.Magnitude <= within
                select half == 0
                    ? one
                    : one
                        + half
                        + Complex.ImaginaryOne
                            * half
                            / half.Magnitude
                            * Math.Sqrt(within * within - half.Magnitude * half.Magnitude);
            var all = crossings.ToList();
            var best = all.Max(one => all.Max(other => Reached(places, weights, [one, other], within)));
            Assert.Equal(best, new Solver(problem with { Count = 2 }).Run(0).Reached);
            Assert.True(new Instance(problem with { Count = 2 }).Bound >= best);
        });

    [Fact]
    public void On_the_globe_a_place_is_reached_if_its_geodesic_is_short_enough() => Draws.Judge(3, dice =>
        {
            var middle = new Complex(dice.OneOf(10, 180), dice.Between(-70, 70));
            Point[] places =
            [
                .. Enumerable
                    .Range(0, 150)
                    .Select(_ => middle + dice.InSquare(-3, 3))
                    .Select(place => new Point(Math.IEEERemainder(place.Real, 360), place.Imaginary)),
            ];
            var problem = new Problem(
                Shape.Rectangle(middle.Real - 3, middle.Imaginary - 3, middle.Real + 3, middle.Imaginary + 3)
            )
            {
                Crs = Crs.Wgs84,
                Demand = new(places),
                Within = dice.Between(4e4, 1.2e5),
                Count = 3,
            };
            var packing = new Solver(problem).Run(0);
            Assert.Equal(
                places.Count(place =>
                    packing.Centers.Any(centre => Metres(centre, place) <= problem.Within * (1 + 1e-9))
                ),
                packing.Reached
            );
            Assert.True(new Instance(problem).Bound >= packing.Reached);

            static double Metres(Point from, Point to) => Geodesic.WGS84.Inverse(from.Y, from.X, to.Y, to.X).Distance;
        });

    [Theory]
    [InlineData(Ground.Gis, Obstruction.EmptyCell)]
    [InlineData(Ground.Cells, Obstruction.ZeroSpeed)]
    [InlineData(Ground.Blended, Obstruction.InnerRing)]
    [InlineData(Ground.Jump, Obstruction.Hole)]
    public void Under_a_speed_what_is_reached_is_never_overstated_and_the_bound_is_true(
        Ground ground,
        Obstruction obstruction
    ) => Draws.Judge(2, dice =>
        {
            // The oracle's paths are up to this share too long, and Agopec's hardly ever by the second.
            const double oracleError = 0.01;
            const double ownError = 0.03;
            var scene = CellScene.Draw(dice, ground, obstruction);
            Complex[] places = [.. Enumerable.Range(0, 60).Select(_ => InsideCell(scene, dice))];
            Complex[] sites = [.. Enumerable.Range(0, 6).Select(_ => InsideCell(scene, dice))];
            var times = Array
                .ConvertAll(sites, site => new CellPaths(scene.Costs, CellScene.Side, [site], nodesPerEdge: 12))
                .Select(paths => Array.ConvertAll(places, paths.Time))
                .ToList();
            var within = times.SelectMany(row => row).Order().ElementAt(places.Length);
            var problem = scene.Problem with
            {
                Demand = new(Points(places)),
                SitePoints = Points(sites),
                Within = within,
                Count = 2,
                Paths = PathExtent.Region,
            };

            var packing = new Solver(problem).Run(0);
            int[] chosen = [.. packing.Centers.Select(centre => Array.IndexOf(sites, new(centre.X, centre.Y)))];
            var pairs =
                from one in Enumerable.Range(0, sites.Length)
                from other in Enumerable.Range(0, one)
                select new[] { one, other };
            Assert.InRange(packing.Reached!.Value, Counted(chosen, 1 - ownError), Counted(chosen, 1 + oracleError));
            Assert.True(packing.Reached >= pairs.Max(pair => Counted(pair, 1 - 2 * ownError)));
            Assert.True(new Instance(problem).Bound >= pairs.Max(pair => Counted(pair, 1)));

            double Counted(int[] choice, double share) =>
                Enumerable
                    .Range(0, places.Length)
                    .Count(place => choice.Any(site => times[site][place] <= share * within));
        });

    [Fact]
    public void Demand_and_sites_on_a_coast_are_moved_ashore_and_demand_out_at_sea_is_counted()
    {
        const double sea = double.NaN;
        var speed = Speed.Grid(
            new[,]
            {
                { 1, 1, 1, sea, sea, sea },
            },
            default,
            new(1, 1),
            sampling: Sampling.Gis
        );
        var problem = new Problem(Shape.Rectangle(0, 0, 6, 1))
        {
            Speed = speed,
            Demand = new([new(0.5, 0.5), new(3.5, 0.5), new(5.5, 0.5)], [1, 10, 100]),
            SitePoints = [new(3.2, 0.5)],
            Within = 1,
            Count = 1,
        };
        var packing = new Solver(problem).Run(0);
        Assert.Equal((new Point(3.2, 0.5), 10, 100), (packing.Centers[0], packing.Reached, packing.Unreachable));
        Assert.Contains(
            "can be reached",
            Assert.Throws<InputException>(() => new Solver(problem with { Count = null, Share = 0.5 }).Run(0)).Message,
            StringComparison.Ordinal
        );
    }

    private static Complex InsideCell(CellScene scene, Random dice) =>
        Draws.Until(
            () => scene.Place(dice),
            place => place.Real % CellScene.Side != 0 && place.Real % (CellScene.Side / 2) != 0
        );

    private static (Problem Problem, Complex[] Places, double[] Weights) Towns(Random dice, int count)
    {
        Complex[] places = [.. Enumerable.Range(0, count).Select(_ => dice.InSquare(0, 100))];
        double[] weights = [.. places.Select(_ => (double)dice.Next(1, 500))];
        return (
            new(Shape.Rectangle(-50, -50, 150, 150))
            {
                Demand = new(Points(places), weights),
                Within = dice.Between(12, 30),
            },
            places,
            weights
        );
    }

    private static Point[] Points(Complex[] places) =>
        Array.ConvertAll(places, place => new Point(place.Real, place.Imaginary));

    private static double Reached(Complex[] places, double[] weights, Complex[] centres, double within) =>
        weights
            .Where((_, place) => centres.Any(centre => (centre - places[place]).Magnitude <= within * (1 + 1e-9)))
            .Sum();
}
