namespace SpatialPanel.Tests.Support;

/// <summary>Seeded damage to the bytes of a file.</summary>
internal static class FileDamage
{
    private static readonly string[] Tokens = ["\n", " ", ",", ";", "\t", "\"", "-", "0", "-1", "NaN", "1e999", "2147483647", "99999999999999999999", "%", "#", "\0", "é", "x", "null", "[]"];

    /// <summary>One to three edits: a byte changed, a stretch removed or repeated, a token put in, or the end cut off.</summary>
    public static byte[] Of(byte[] whole, int seed)
    {
        var random = new Random(seed);
        byte[] bytes = whole;
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = random.Next(random.Next(3) == 0 ? Math.Min(bytes.Length, 60) : bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 30));
            bytes = random.Next(9) switch
            {
                < 3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                3 => [.. bytes[..at], .. bytes[end..]],
                4 => [.. bytes[..end], .. bytes[at..]],
                5 => bytes[..at],
                _ => [.. bytes[..at], .. System.Text.Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]), .. bytes[(at + random.Next(2))..]],
            };
        }

        return bytes;
    }
}
