using System.Globalization;
using System.Runtime.InteropServices;

namespace SpinLink.Cli;

/// <summary>
/// Asks Linux to back the start of the garbage collector's heap with 2 MB pages. A short run touches each page of its memory
/// once, and in a virtual machine the faults of 4 kB pages can take longer than the arithmetic. The collector opens its reserved
/// addresses in steps too small for huge pages, so this opens them ahead of it. That changes no contents, and any failure is
/// harmless.
/// </summary>
internal static partial class HugePages
{
    private const long Ahead = 1L << 30, SmallestReservation = 4L << 30, PageSize = 2 << 20;
    private const int ReadAndWrite = 3, AdviseHugePages = 14, AdviseCoreDump = 17, AdviseCollapse = 25;

    public static void Request()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
        {
            return;
        }

        try
        {
            long heap = PageOf(new byte[1]);
            if (IsInsideReservation(heap) && Protect((nint)heap, (nint)Ahead, ReadAndWrite) == 0)
            {
                // The collector marks what it opens for core dumps, which would split the range again unless all of it is marked.
                _ = Advise((nint)heap, (nint)Ahead, AdviseCoreDump);
                _ = Advise((nint)heap, (nint)Ahead, AdviseHugePages);

                // The collector has touched the start of each of its heaps already, and those get huge pages only on demand.
                foreach (Array first in (Array[])[new byte[1], new byte[100_000]])
                {
                    _ = Advise((nint)PageOf(first), (nint)PageSize, AdviseCollapse);
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or DllNotFoundException)
        {
            // Ordinary pages do the same, more slowly.
        }
    }

    private static long PageOf(Array array) => Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & -PageSize;

    /// <summary>
    /// Whether unbroken anonymous memory leads from the address into a vast closed range, as only the collector's does.
    /// </summary>
    private static bool IsInsideReservation(long address)
    {
        long reached = address;
        foreach (string line in File.ReadLines("/proc/self/maps"))
        {
            // start-end permissions offset device inode [path]
            string[] fields = line.Split([' ', '-'], 3);
            long start = long.Parse(fields[0], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            long end = long.Parse(fields[1], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            if (end <= reached)
            {
                continue;
            }

            bool isClosed = fields[2].StartsWith("---p", StringComparison.Ordinal);
            bool isOpen = fields[2].StartsWith("rw-p", StringComparison.Ordinal);
            if (start > reached || start > address + Ahead || !(isClosed || isOpen) || !line.AsSpan().TrimEnd().EndsWith(" 0"))
            {
                return false;
            }

            if (isClosed && end - start >= SmallestReservation)
            {
                return true;
            }

            reached = end;
        }

        return false;
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint address, nint length, int protection);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);
}
