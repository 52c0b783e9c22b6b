namespace Agopec;

/// <summary>How a run searches.</summary>
public enum Method
{
    /// <summary>
    /// Starts, compression at constant pressure, basin hopping and a polish. It reaches the best known packings.
    /// </summary>
    Refined,

    /// <summary>
    /// AGOPEC-MCD as Kazakov, Lempert and Nguyen (2016) describe it. It ends some percent short of the best radius.
    /// </summary>
    Paper,
}
