using System.Runtime.InteropServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Search.Sites;

/// <summary>Places under a varying speed: the nodes of a <see cref="SiteNetwork"/>.</summary>
internal sealed class NetworkGround : SampledGround
{
    private readonly SiteNetwork network;

    public NetworkGround(PathSpace paths, Blocks blocks)
    {
        var domain = paths.Domain;
        Step = blocks.Side;
        var own = OwnSites(domain, Step);
        network = new(paths, blocks, own);
        Places = network.Places;
        var firstOwn = Places.Length - own.Count;
        Edge = [.. Enumerable.Range(network.FirstSite, firstOwn - network.FirstSite)];
        Inland =
        [
            .. Enumerable.Range(0, network.FirstSite).Where(node => domain.Region.Boundary.Contains(Places[node])),
        ];
        Sites = [.. Enumerable.Range(firstOwn, own.Count), .. InSiteArea(domain, Enumerable.Range(0, firstOwn))];
    }

    public override Spreader NewSpreader()
    {
        var wave = new SiteWave(network);
        List<(int, float)> found = [];
        return (from, limit) =>
        {
            var latest = (float)Math.Min(limit, SpeedField.BlockedTime);
            wave.Reset();
            foreach (var (node, time, _) in network.Around(from).Where(each => each.Time <= latest))
                wave.Offer(node, (float)time);
            wave.Run(MathF.BitIncrement(latest));

            found.Clear();
            foreach (var node in wave.Reached)
                found.Add((node, wave.Times[node]));
            return CollectionsMarshal.AsSpan(found);
        };
    }
}
