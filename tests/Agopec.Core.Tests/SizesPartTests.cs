using Agopec.Core.Questions;
using Agopec.Core.Sizes;
using Agopec.Core.Sizes.Soft;

namespace Agopec.Core.Tests;

/// <summary>The parts of the search for a list of sizes, in each kind of container.</summary>
public class SizesPartTests
{
    private static readonly double[] Radii = [0.3, 1, 0.5, 0.8, 0.5, 0.2, 0.7, 0.4, 0.9, 0.6];

    public static TheoryData<string> Containers => ["disc", "square", "strip", "notched"];

    [Theory]
    [MemberData(nameof(Containers))]
    public void The_gradient_of_the_springs_is_that_of_their_enthalpy(string container)
    {
        var model = InstanceOf(container).SizesModel;
        var walls = model.NewWalls();
        var random = new SeededRandom(2);
        var centres = Array.ConvertAll(model.Sizes, _ => walls.RandomPlace(walls.FirstExtent, random));
        var springs = new SizedSprings(walls)
        {
            Sizes = model.Sizes,
            Pressure = 0.1,
            Swelling = 0.01,
        };
        Gradients.AssertMatch(springs, centres, walls.FirstExtent);
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public void Any_soft_layout_becomes_an_answer_that_survives_the_way_back(string container)
    {
        var instance = InstanceOf(container);
        var model = instance.SizesModel;
        var walls = model.NewWalls();
        var soft = VacancyFiller.Filled(walls, model.Sizes, [], walls.FirstExtent, new(4));
        var answer = model.ToAnswer(soft);
        var measured = instance.NewVerifier().Value(answer);
        Assert.True(instance.Question.IsAnsweredBy(measured), $"{measured}");

        var again = model.ToAnswer(model.ToLayout(answer, measured).Centres);
        Assert.Equal(measured, instance.NewVerifier().Value(again), 1e-6 * measured);
    }

    [Fact]
    public void Vacancies_are_filled_with_no_overlap_where_there_is_room()
    {
        var model = InstanceOf("notched").SizesModel;
        var walls = model.NewWalls();
        const double scale = 0.3;
        var centres = VacancyFiller.Filled(walls, model.Sizes, [], scale, new(1));
        foreach (var (one, centre) in centres.Index())
        {
            Assert.True(walls.Depth(centre, scale) >= scale * model.Sizes[one]);
            for (var other = 0; other < one; other++)
                Assert.True((centre - centres[other]).Length >= scale * (model.Sizes[one] + model.Sizes[other]));
        }
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public void Hops_at_no_temperature_lower_the_enthalpy(string container)
    {
        var model = InstanceOf(container).SizesModel;
        var walls = model.NewWalls();
        var annealer = new SwapAnnealer(walls, model.Sizes) { IsSteady = true };
        annealer.Springs.Pressure = 0.1;
        var random = new SeededRandom(6);
        var scattered = Array.ConvertAll(model.Sizes, _ => walls.RandomPlace(walls.FirstExtent, random));
        var first = annealer.Relaxed(scattered, walls.FirstExtent, default);
        annealer.HardScale = first.Extent;
        var (unhopped, _) = annealer.Hopped(first, temperature: 0, work: 0, random, default);
        var (current, leader) = annealer.Hopped(first, temperature: 0, work: 200_000, random, default);
        Assert.True(current.Enthalpy < unhopped.Enthalpy);
        Assert.Equal(current.Enthalpy, leader!.Enthalpy);
    }

    [Fact]
    public void The_tightest_constraint_of_the_polish_is_the_verified_scale()
    {
        var instance = InstanceOf("notched");
        var random = new SeededRandom(9);
        double[] falling = [.. Radii.OrderDescending()];
        var centres = Array.ConvertAll(falling, _ => instance.Domain.RandomPoint(random));
        var constraints = new SizedConstraints(instance.Domain.Region.Boundary, falling, gap: 0, margin: 0);
        var sorted = new Instance(instance.Problem with { Radii = falling, Gap = 0 });
        var scale = sorted.NewVerifier().Value(Array.ConvertAll(centres, sorted.Domain.Chart.ToWorld));
        Assert.Equal(scale, constraints.List(centres, 0.1, 1, null, default).Least, 1e-9);
    }

    private static Instance InstanceOf(string container)
    {
        var shape = container switch
        {
            "disc" => Shape.LeastCircle,
            "square" => Shape.LeastSquare,
            "strip" => Shape.LeastStrip(3),
            _ => Shape.Polygon([new(0, 0), new(5, 0), new(5, 2), new(3, 2), new(3, 4), new(0, 4)]),
        };
        return new(new(shape) { Radii = Radii, Gap = 0.02 });
    }
}
