using System.Runtime.ExceptionServices;

namespace SpinLink.Models.Trajectories;

/// <summary>
/// Runs a range of trajectories on several threads, and hands on their records strictly in order. So sums never depend on the
/// threads, and a cancelled run does not favour the trajectories that happen to be quick.
/// </summary>
internal sealed class OrderedRun
{
    private readonly Lock gate = new();
    private readonly Dictionary<long, (double[]? Record, Exception? Failure)> waiting = [];
    private readonly Func<double[], bool> accept;
    private long unclaimed;
    private long due;
    private Exception? failure;

    private OrderedRun(long first, Func<double[], bool> accept) => (unclaimed, due, this.accept) = (first, first, accept);

    /// <summary>
    /// Runs until the end of the range, until <paramref name="accept"/> returns false, or until it is cancelled.
    /// </summary>
    public static void Run(SamplingPlan plan, long first, long end, RunControl control, Func<double[], bool> accept)
    {
        int threads = (int)Math.Clamp(control.MemoryLimit / plan.Cost.Bytes, 1, Math.Min(control.Threads, end - first));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(control.Cancellation);
        var run = new OrderedRun(first, accept);
        Thread[] others = [.. Enumerable.Range(1, threads - 1).Select(_ => new Thread(Work) { IsBackground = true })];
        Array.ForEach(others, thread => thread.Start());
        Work();
        Array.ForEach(others, thread => thread.Join());
        if (run.failure is not null)
        {
            ExceptionDispatchInfo.Throw(run.failure);
        }

        void Work() => run.Serve(plan, end, control.MemoryLimit / threads, stop);
    }

    private void Serve(SamplingPlan plan, long end, long memoryLimit, CancellationTokenSource stop)
    {
        TrajectoryWorker worker = plan.TakeWorker();
        while (!stop.IsCancellationRequested && Interlocked.Increment(ref unclaimed) - 1 is var number && number < end)
        {
            try
            {
                Deliver(number, worker(number, memoryLimit, stop.Token), null, stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }
            catch (Exception error)
            {
                // A failure waits for its turn too: the job may be complete before it.
                Deliver(number, null, error, stop);
                return;
            }
        }

        plan.GiveBack(worker);
    }

    private void Deliver(long number, double[]? record, Exception? error, CancellationTokenSource stop)
    {
        lock (gate)
        {
            waiting[number] = (record, error);
            while (waiting.Remove(due, out (double[]? Record, Exception? Failure) next))
            {
                try
                {
                    failure = next.Failure;
                    due = next.Record is not null && accept(next.Record) ? due + 1 : -1;
                }
                catch (Exception thrown)
                {
                    (failure, due) = (thrown, -1);
                }

                if (due < 0)
                {
                    stop.Cancel();
                }
            }
        }
    }
}
