using System.Diagnostics.Metrics;

namespace Agopec.Silo.Runs;

/// <summary>This silo's figures for /metrics.</summary>
internal sealed class RunMetrics : IDisposable
{
    private readonly Meter meter = new(Product.MeterName);
    private readonly Counter<long> finished;
    private readonly Histogram<double> durations;

    public RunMetrics(FairShare share, SiloSetup setup)
    {
        finished = meter.CreateCounter<long>("agopec.runs.finished", description: "Runs that ended on this silo.");
        durations = meter.CreateHistogram(
            "agopec.run.duration",
            "s",
            "How long those runs computed.",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.01, 0.1, 1, 10, 60, 600, 3600] }
        );
        meter.CreateObservableGauge("agopec.workers", () => setup.Workers, description: "Compute threads.");
        meter.CreateObservableGauge(
            "agopec.workers.busy",
            () => share.Busy,
            description: "Compute threads that have a run."
        );
        meter.CreateObservableGauge(
            "agopec.studies.running",
            () => share.Studies,
            description: "Studies that have work left."
        );
    }

    public void Finished(double seconds)
    {
        finished.Add(1);
        durations.Record(seconds);
    }

    public void Dispose() => meter.Dispose();
}
