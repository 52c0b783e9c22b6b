using System.Text;

namespace Agopec.Oracle.Tests.Files;

/// <summary>
/// A known plate with windows is saved as a workshop might: cut into pieces that are shuffled, reversed, doubled and a
/// hair too short.
/// </summary>
public sealed class ScrambledDrawingTests
{
    /// <summary>The plate is about twice this wide.</summary>
    private const double Radius = 100;

    /// <summary>The most that is missing at an end, or that a copy is moved by.</summary>
    private const double Hair = 0.02;

    [Fact]
    public void A_scrambled_drawing_has_the_region_that_was_drawn() => Draws.Judge(30, dice =>
        {
            var loops = Plate(dice);
            var hair = dice.OneOf(0, Hair);
            using var space = new Workspace();
            var loaded = new Loaded(
                space.Write("plate.dxf", Dxf(dice, loops.SelectMany(loop => Scrambled(dice, loop, hair))))
            );

            var edges = loops.SelectMany(loop => loop).ToArray();
            for (var probe = 0; probe < 60; probe++)
            {
                var place = dice.Chance(0.5)
                    ? dice.InSquare(-Radius, Radius)
                    : dice.OneOf(edges).From + dice.Direction();
                var isLand = loops.Count(loop => Math.Abs(loop.Sum(edge => edge.Angle(place))) > Math.PI) % 2 == 1;
                var room = isLand ? edges.Min(edge => edge.Distance(place)) : 0;

                // A gap in an arc is closed by a chord, and a moved copy can only take room away.
                Assert.InRange(loaded.Room(place), room - 3 * hair - 1e-3, room + (hair == 0 ? 1e-9 : hair));
            }
        });

    [Fact]
    public void A_window_with_a_wide_gap_is_refused_and_the_tolerance_closes_it() => Draws.Judge(10, dice =>
        {
            var loops = Plate(dice);
            var window = loops[1];
            window[0] = window[0].Part(0, 1 - dice.Between(0.5, 1.5) / window[0].Length);
            using var space = new Workspace();
            var path = space.Write(
                "plate.dxf",
                Dxf(dice, loops.SelectMany(loop => Pieces(dice, loop)).Select(edge => Entity(dice, edge)))
            );
            Assert.Contains(
                "--tolerance",
                Assert.Throws<InputException>(() => new Loaded(path)).Message,
                StringComparison.Ordinal
            );

            var mended = new Loaded(
                space.Write("problem.json", """{"container": {"file": "plate.dxf"}, "tolerance": 2}""")
            );
            var middle = window.Aggregate(Complex.Zero, (sum, edge) => sum + edge.From) / window.Length;
            Assert.Equal(0, mended.Room(middle));
            Assert.Contains(mended.Warnings, warning => warning.Contains("are closed", StringComparison.Ordinal));
        });

    /// <summary>The outline, then windows, then perhaps an island in the last.</summary>
    private static List<Edge[]> Plate(Random dice)
    {
        List<Edge[]> loops = [Loop(dice, 0, Radius, dice.Next(7, 12))];
        var turn = dice.Direction();
        loops.AddRange(
            Enumerable.Range(0, dice.Next(1, 4)).Select(k => Loop(dice, Spot(k), dice.Between(8, 20), dice.Next(4, 7)))
        );
        if (dice.Chance(0.3))
            loops.AddRange([Loop(dice, Spot(3), 22, 8), Loop(dice, Spot(3), 8, 4)]);
        return loops;

        Complex Spot(int k) => 42 * turn * Complex.Pow(Complex.ImaginaryOne, k);
    }

    private static Edge[] Loop(Random dice, Complex middle, double radius, int corners)
    {
        var turn = dice.Between(0, Math.Tau);
        var points = Enumerable
            .Range(0, corners)
            .Select(k =>
                middle + Complex.FromPolarCoordinates(radius * dice.Between(0.88, 1), turn + k * Math.Tau / corners)
            )
            .ToArray();
        return
        [
            .. points.Select(
                (point, k) =>
                    new Edge(
                        point,
                        points[(k + 1) % corners],
                        dice.Chance(0.6) ? 0 : dice.OneOf(-1, 1) * dice.Between(0.1, 0.5)
                    )
            ),
        ];
    }

    private static IEnumerable<string> Scrambled(Random dice, Edge[] loop, double hair)
    {
        if (dice.Chance(0.25))
            yield return dice.Chance(0.5) ? Polyline(loop) : Hatch(loop);
        else
            foreach (var edge in Pieces(dice, loop))
                yield return Entity(dice, edge.Part(dice.OneOf(0, dice.Between(0, hair)) / edge.Length, 1));

        var share = dice.OneOf(0, 0.3, 1);
        var shift = dice.OneOf(0, hair) * dice.Direction();
        foreach (var edge in Pieces(dice, loop).Where(_ => dice.Chance(share)))
            yield return Entity(dice, edge with { From = edge.From + shift, To = edge.To + shift });
    }

    private static IEnumerable<Edge> Pieces(Random dice, Edge[] loop) =>
        loop.SelectMany(edge =>
            dice.Between(-1, 0.8) is > 0.2 and var cut ? [edge.Part(0, cut), edge.Part(cut, 1)] : new[] { edge }
        );

    private static string Entity(Random dice, Edge given)
    {
        var edge = dice.Chance(0.5) ? given : given.Reversed;
        if (dice.Chance(0.3))
            return Invariant($"0 LWPOLYLINE 70 0 {Vertex(edge)} {Group(10, edge.To)}");
        if (edge.Sweep == 0)
            return $"0 LINE {Group(10, edge.From)} {Group(11, edge.To)}";

        // An arc runs anticlockwise in its own plane, which may face down.
        var facing = Math.Sign(edge.Sweep);
        Complex Own(Complex place) => new(facing * place.Real, place.Imaginary);
        double Degrees(Complex end) => double.RadiansToDegrees((Own(end) - Own(edge.Centre)).Phase);
        return Invariant(
            $"0 ARC {Group(10, Own(edge.Centre))} 40 {(edge.From - edge.Centre).Magnitude} 50 {Degrees(edge.From)} 51 {Degrees(edge.To)} 210 {dice.OneOf(0, 2e-6)} 230 {facing}"
        );
    }

    private static string Polyline(Edge[] loop) => $"0 LWPOLYLINE 70 1 {string.Join(' ', loop.Select(Vertex))}";

    private static string Hatch(Edge[] loop) =>
        $"0 HATCH 10 0 20 0 2 SOLID 70 1 91 1 92 1 93 {loop.Length} {string.Join(' ', loop.Select(HatchEdge))} 97 0 75 0 76 1 98 1 10 5 20 5";

    /// <summary>The angles of a clockwise arc are measured clockwise.</summary>
    private static string HatchEdge(Edge edge)
    {
        double Degrees(Complex end) => Math.Sign(edge.Sweep) * double.RadiansToDegrees((end - edge.Centre).Phase);
        return edge.Sweep == 0
            ? $"72 1 {Group(10, edge.From)} {Group(11, edge.To)}"
            : Invariant(
                $"72 2 {Group(10, edge.Centre)} 40 {(edge.From - edge.Centre).Magnitude} 50 {Degrees(edge.From)} 51 {Degrees(edge.To)} 73 {(edge.Sweep > 0 ? 1 : 0)}"
            );
    }

    private static string Vertex(Edge edge) => Invariant($"{Group(10, edge.From)} 42 {Math.Tan(edge.Sweep / 4)}");

    private static string Group(int code, Complex place) =>
        Invariant($"{code} {place.Real} {code + 10} {place.Imaginary}");

    /// <summary>The entities in any order, among a centre line and others that CAD programs do not show.</summary>
    private static string Dxf(Random dice, IEnumerable<string> entities)
    {
        string[] all =
        [
            .. entities,
            "0 LINE 10 -110 20 0.5 11 110 21 0.5",
            "0 CIRCLE 60 1 10 0 20 0 40 9",
            "0 CIRCLE 8 OFF 10 0 20 0 40 8",
            "0 INSERT 8 FROZEN 2 BORE 10 0 20 0",
        ];
        dice.Shuffle(all);
        var text = new StringBuilder(
            "0 SECTION 2 TABLES 0 LAYER 2 OFF 70 0 62 -7 0 LAYER 2 FROZEN 70 1 62 7 0 ENDSEC "
        );
        text.Append(
            "0 SECTION 2 BLOCKS 0 BLOCK 2 BORE 0 CIRCLE 8 CUT 10 0 20 0 40 7 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES "
        );
        return text.AppendJoin(' ', all).Append(" 0 ENDSEC 0 EOF").Replace(' ', '\n').ToString();
    }
}
