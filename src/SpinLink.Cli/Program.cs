using System.Runtime.InteropServices;
using SpinLink.Cli;
using SpinLink.IO;

HugePages.Request();

// The first Ctrl-C, or a scheduler's SIGTERM, stops the work and keeps what is computed. A second one ends the process at once.
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = AtomicFile.Utf8;
}

using Stream output = Console.OpenStandardOutput();
using var errors = new StreamWriter(Console.OpenStandardError(), AtomicFile.Utf8) { AutoFlush = true };
return Tool.Run(args, new(output, errors, ShowsProgress: !Console.IsErrorRedirected, interrupt.Token));

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
