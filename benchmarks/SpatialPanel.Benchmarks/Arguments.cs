namespace SpatialPanel.Benchmarks;

internal static class Arguments
{
    /// <summary>The value that follows a flag; null without the flag.</summary>
    public static string? After(this string[] arguments, string flag) => arguments.SkipWhile(argument => argument != flag).Skip(1).FirstOrDefault();
}
