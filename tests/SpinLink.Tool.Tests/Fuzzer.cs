using System.Text;

namespace SpinLink.Tool.Tests;

/// <summary>Feeds a reader seeded mutations of good files. It must return, or throw the error for wrong input.</summary>
internal static class Fuzzer
{
    private static readonly string[] Fragments =
    [
        "[", "]", "{", "}", "\"", "'", "\"\"\"", "=", ",", ";", ".", "\n", "\r", "\t", " ", "#", "-", "\\", "\\u", "\\UFFFFFFFF",
        "\0", "\uFEFF", "µ", "nan", "inf", "1e999", "1e-320", "0", "-1", "99999999999999999999", "0x", "true", "[]", "{}", "[[",
        "1979-05-27", "dot9", "count",
    ];

    public static void Run(IReadOnlyList<string> seeds, int rounds, Action<byte[]> read)
    {
        var random = new Random(2012_09507);
        int accepted = 0;
        for (int round = 0; round < rounds; round++)
        {
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(seeds[round % seeds.Count])];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                Mutate(bytes, random);
            }

            Exception error = Record.Exception(() => read([.. bytes]));
            accepted += error is null ? 1 : 0;
            Assert.True(error is null or InvalidScenarioException, $"{error}\nfrom:\n{Encoding.UTF8.GetString([.. bytes])}");
        }

        // Mutations that all pass, or all fail, would test little.
        Assert.InRange(accepted, 1, rounds - 1);
    }

    private static void Mutate(List<byte> bytes, Random random)
    {
        int at = random.Next(bytes.Count);
        int length = random.Next(1, Math.Min(12, bytes.Count - at) + 1);
        switch (random.Next(6))
        {
            case 0:
                bytes[at] = (byte)random.Next(256);
                break;
            case 1:
                bytes.RemoveRange(at, length);
                break;
            case 2:
                bytes.RemoveRange(at, bytes.Count - at);
                break;
            case 3:
                bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                break;
            default:
                bytes.RemoveRange(at, random.Next(2) * length);
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(Fragments[random.Next(Fragments.Length)]));
                break;
        }
    }
}
