namespace SpatialPanel.Tests.Support;

/// <summary>Seeded damage to the input of a panel reader or the formula parser.</summary>
internal static class Damage
{
    /// <summary>Reads damaged copies. Each must be read or refused as bad input, and both must happen.</summary>
    public static void ShouldBeReadOrRefused(byte[] original, int copies, Action<byte[]> read)
    {
        var random = new Random(original.Length);
        int refused = 0;
        for (int copy = 0; copy < copies; copy++)
        {
            byte[] damaged = Apply(original, random);
            Exception error = Record.Exception(() => read(damaged));
            refused += error is null ? 0 : 1;
            if (error is not (null or BadInputException))
            {
                Assert.Fail($"Copy {copy}, {Convert.ToBase64String(damaged.AsSpan(0, Math.Min(damaged.Length, 300)))}: {error}");
            }
        }

        refused.Should().BeInRange(1, copies - 1);
    }

    private static byte[] Apply(byte[] original, Random random)
    {
        ReadOnlySpan<byte> special = "\",;\t\n\r.-+0912e (:)~`^/Q\0"u8;
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(1, 9), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0: bytes.RemoveRange(at, length); break;
                case 1: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)); break;
                case 2: bytes.Insert(at, special[random.Next(special.Length)]); break;
                case 3: bytes.RemoveRange(at, bytes.Count - at); break;
                case 4: bytes[at] = (byte)random.Next(256); break;
                case 5: bytes[at] = 0xFF; break;
                default: bytes[at] = special[random.Next(special.Length)]; break;
            }
        }

        return [.. bytes];
    }
}
