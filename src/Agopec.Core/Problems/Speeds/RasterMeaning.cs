namespace Agopec;

/// <summary>What a raster's values are.</summary>
public enum RasterMeaning
{
    /// <summary>Speeds.</summary>
    Speed,

    /// <summary>Times for a unit of length: the speed is 1 / value.</summary>
    Cost,

    /// <summary>Heights, from which Tobler's walking speed follows, in m/s.</summary>
    Elevation,
}

/// <summary>What a raster's speed is between the centres of its cells.</summary>
public enum Sampling
{
    /// <summary>Bilinear. It suits terrain, but melts a wall that is one cell thick.</summary>
    Smooth,

    /// <summary>
    /// Constant in each cell, and closed between two slow or empty cells that touch at a corner. It suits costs and
    /// land cover.
    /// </summary>
    Cells,

    /// <summary>Constant in each cell, and open at every corner, as GIS cost tools have it.</summary>
    Gis,
}
