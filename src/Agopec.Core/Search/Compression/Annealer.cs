using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Lets the circles jostle as a solid would near its melting point, cooling as they go, so that faults in the rows can
/// travel and heal. This is molecular dynamics with unit masses; a temperature is in units of the pressure.
/// </summary>
internal sealed unsafe class Annealer(Springs springs)
{
    /// <summary>The time step of the dynamics. A longer one is unstable.</summary>
    private const double Tick = 0.4;

    /// <summary>At each random kick, a velocity keeps this share of itself.</summary>
    private const double Kept = 0.8;

    /// <summary>The ticks between two random kicks, which hold the temperature.</summary>
    private const int TicksPerKick = 16;
    private readonly AlignedVectors places = new();
    private readonly AlignedVectors velocities = new();
    private readonly AlignedVectors gradient = new();

    /// <summary>Moves the centres for this many ticks, at the springs' present pressure.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Anneal(
        Span<Point> centres,
        double radius,
        int ticks,
        double hottest,
        double coolest,
        SeededRandom random,
        CancellationToken stop
    )
    {
        springs.Load(centres, centres.Length, radius, places);
        var vectors = springs.Vectors;
        gradient.Reserve(vectors);
        velocities.Reserve(vectors);
        velocities.First(vectors).Clear();
        Wide* place = places.Start;
        Wide* velocity = velocities.Start;
        Wide* slope = gradient.Start;
        for (var tick = 0; tick < ticks; tick++)
        {
            if (tick % TicksPerKick == 0)
            {
                stop.ThrowIfCancellationRequested();
                Kick(centres.Length, hottest + (coolest - hottest) * tick / ticks, random);
            }

            springs.Evaluate(place, slope);
            for (var k = 0; k < vectors; k++)
            {
                velocity[k] = Vector512.ClampNative(velocity[k] - slope[k] * Tick, -Wide.One, Wide.One);
                place[k] += velocity[k] * Tick;
            }
        }

        springs.Read(place, centres);
    }

    /// <summary>The first pair holds R, which is only damped.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Kick(int count, double temperature, SeededRandom random)
    {
        var kick = Math.Sqrt(3 * (1 - Kept * Kept) * springs.Pressure * temperature);
        for (var k = 0; k < 2 * count + 2; k++)
            velocities.Numbers[k] = Kept * velocities.Numbers[k] + (k < 2 ? 0 : kick * random.Between(-1, 1));
    }
}
