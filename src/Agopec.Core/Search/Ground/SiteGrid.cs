using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Candidate sites on every few columns and rows of a graph. They are numbered in tiles of 4 × 4, so that one vector
/// holds a time for each site of a tile. Immutable.
/// </summary>
internal sealed class SiteGrid
{
    public const int SitesPerTile = TileSide * TileSide;

    /// <summary>What stands for a node or a site where there is none.</summary>
    public const int None = -1;

    private const int TileSide = 4;

    /// <summary>For each crossing of <see cref="Lines"/>, row by row, its site or else a site close by.</summary>
    private readonly int[] nearestSites;

    /// <param name="graph">The graph's nodes.</param>
    /// <param name="stride">The columns and rows from one site to the next.</param>
    /// <param name="isSite">Whether a node may be a site. Where one may not, a node beside it stands in.</param>
    public SiteGrid(GraphNodes graph, int stride, Func<int, bool> isSite)
    {
        Step = stride * graph.Step;
        var columns = EveryNth(graph.Lines.Xs.Length, stride);
        var rows = EveryNth(graph.Lines.Ys.Length, stride);
        Lines = new(
            Array.ConvertAll(columns, column => graph.Lines.Xs[column]),
            Array.ConvertAll(rows, row => graph.Lines.Ys[row])
        );
        nearestSites = new int[columns.Length * rows.Length];
        Array.Fill(nearestSites, None);
        SiteOfNode = new int[graph.Count];
        Array.Fill(SiteOfNode, None);

        var half = stride / 2;
        (int Columns, int Rows)[] nearestFirst =
        [
            .. from up in Enumerable.Range(-half, stride)
            from across in Enumerable.Range(-half, stride)
            orderby up * up + across * across
            select (across, up),
        ];
        List<int> nodes = [];
        var tile = new int[SitesPerTile];
        for (var bottom = 0; bottom < rows.Length; bottom += TileSide)
        {
            for (var left = 0; left < columns.Length; left += TileSide)
            {
                for (var lane = 0; lane < SitesPerTile; lane++)
                    tile[lane] = Enrol(left + lane % TileSide, bottom + lane / TileSide, nodes.Count + lane);
                if (Array.Exists(tile, node => node != None))
                    nodes.AddRange(tile);
            }
        }

        Nodes = [.. nodes];
        Places = Array.ConvertAll(Nodes, node => node == None ? default : graph.Places[node]);
        Sites = [.. Enumerable.Range(0, Nodes.Length).Where(site => Nodes[site] != None)];
        SpreadSites(columns.Length);

        int Enrol(int column, int row, int site)
        {
            foreach (var (across, up) in column < columns.Length && row < rows.Length ? nearestFirst : [])
            {
                var (x, y) = (columns[column] + across, rows[row] + up);
                if (x < 0 || y < 0 || x >= graph.Lines.Xs.Length || y >= graph.Lines.Ys.Length)
                    continue;
                var node = graph.At(x, y);
                if (SiteOfNode[node] != None || !isSite(node))
                    continue;
                SiteOfNode[node] = site;
                nearestSites[row * columns.Length + column] = site;
                return node;
            }

            return None;
        }
    }

    /// <summary>The usual distance from a site to the next.</summary>
    public double Step { get; }

    /// <summary>The lines on whose crossings the sites lie.</summary>
    public Blocks Lines { get; }

    /// <summary>The node of each lane of each tile, or <see cref="None"/>.</summary>
    public int[] Nodes { get; }

    public Point[] Places { get; }

    /// <summary>The lanes that hold a site.</summary>
    public int[] Sites { get; }

    public int[] SiteOfNode { get; }

    public int Tiles => Nodes.Length / SitesPerTile;

    /// <summary>The site at a crossing of the lines, or else a site close by.</summary>
    public int At(int column, int row) => nearestSites[row * Lines.Xs.Length + column];

    public int Nearest(Point place) => Locate(place).NearestSite;

    /// <summary>The site at a corner of a cell: lower left, lower right, upper left or upper right.</summary>
    [MethodImpl(Lanes.Inline)]
    public int Corner(int cell, int corner)
    {
        var (row, column) = Math.DivRem(cell, Lines.Columns);
        return At(column + (corner & 1), row + (corner >> 1));
    }

    /// <summary>The cell that holds a place, with the bilinear weights of its corners.</summary>
    [MethodImpl(Lanes.Inline)]
    public CellPlace Locate(Point place)
    {
        var (column, row) = Lines.Holding(place);
        var (perX, perY) = ((float)Lines.PerWidths[column], (float)Lines.PerHeights[row]);
        var u = float.ClampNative((float)(place.X - Lines.Xs[column]) * perX, 0, 1);
        var v = float.ClampNative((float)(place.Y - Lines.Ys[row]) * perY, 0, 1);
        var (across, up) = (Vector128.Create(1 - u, u, 1 - u, u), Vector128.Create(1 - v, 1 - v, v, v));
        return new(
            row * Lines.Columns + column,
            At(u > 0.5f ? column + 1 : column, v > 0.5f ? row + 1 : row),
            across * up,
            Vector128.Create(-perX, perX, -perX, perX) * up,
            across * Vector128.Create(-perY, -perY, perY, perY)
        );
    }

    private static int[] EveryNth(int count, int stride) =>
        [.. Enumerable.Range(0, count).Where(k => k % stride == 0 || k == count - 1)];

    /// <summary>Gives each crossing with no site that of its neighbour, in a breadth-first search.</summary>
    private void SpreadSites(int width)
    {
        var queue = new Queue<int>(Enumerable.Range(0, nearestSites.Length).Where(k => nearestSites[k] != None));
        while (queue.TryDequeue(out var crossing))
        {
            var column = crossing % width;
            ReadOnlySpan<int> neighbours =
            [
                column > 0 ? crossing - 1 : crossing,
                column + 1 < width ? crossing + 1 : crossing,
                crossing - width,
                crossing + width,
            ];
            foreach (var other in neighbours)
            {
                if (other < 0 || other >= nearestSites.Length || nearestSites[other] != None)
                    continue;
                nearestSites[other] = nearestSites[crossing];
                queue.Enqueue(other);
            }
        }
    }
}

/// <summary>A place in a cell of sites.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="NearestSite">The site at its nearest corner.</param>
/// <param name="Weights">The bilinear weights of its four corners.</param>
/// <param name="WeightsPerX">Their derivatives in x.</param>
/// <param name="WeightsPerY">Their derivatives in y.</param>
internal readonly record struct CellPlace(
    int Cell,
    int NearestSite,
    Vector128<float> Weights,
    Vector128<float> WeightsPerX,
    Vector128<float> WeightsPerY
);
