namespace Agopec.Silo.Hosting;

/// <summary>
/// Gives the faults of Agopec's grains a form that callers can tell apart: a refusal, an outage, or an error in the
/// program. Orleans cannot send most libraries' exceptions as they are.
/// </summary>
internal sealed partial class FaultFilter(ILogger<FaultFilter> log) : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) =>
        context.Grain.GetType().Assembly == typeof(FaultFilter).Assembly ? Translated(context) : context.Invoke();

    private async Task Translated(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (InputException refused)
        {
            throw new RefusalException(refused);
        }
        catch (ClusterUnavailableException passedOn) when (passedOn.InnerException is InputException full)
        {
            throw new RefusalException(full);
        }
        catch (Exception fault) when (fault is not (RefusalException or OrleansException))
        {
            // Services are disposed while a silo stops.
            if (Outage.Explains(fault) || fault is ObjectDisposedException)
                throw new OrleansException(fault.GetBaseException().Message);

            LogError(log, context.MethodName, fault);
            throw new InvalidOperationException($"a silo met an error in the program: {fault}");
        }
    }

    [LoggerMessage(LogLevel.Error, "The call {Method} met an error in the program")]
    private static partial void LogError(ILogger log, string method, Exception fault);
}
