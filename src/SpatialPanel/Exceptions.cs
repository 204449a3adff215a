namespace SpatialPanel;

/// <summary>The base of every exception that this library raises about its input or a fit.</summary>
public abstract class SpatialPanelException : Exception
{
    private protected SpatialPanelException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}

/// <summary>The data, weights, formula or options cannot be used. The message names the culprit and the way out.</summary>
public sealed class BadInputException : SpatialPanelException
{
    /// <summary>Creates the exception.</summary>
    /// <param name="message">What is wrong, and the way out.</param>
    /// <param name="cause">The underlying error, if any.</param>
    public BadInputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>The file at fault, if one is.</summary>
    public string? File { get; init; }

    /// <summary>The line of <see cref="File"/>, counted from 1.</summary>
    public long? Line { get; init; }

    /// <summary>The column or formula term at fault, if one is.</summary>
    public string? Column { get; init; }

    /// <summary>The first unit at fault, if one is.</summary>
    public string? Unit { get; init; }

    /// <summary>The first period at fault, if one is.</summary>
    public string? Period { get; init; }
}

/// <summary>The input is valid, but the estimator has no acceptable solution for it. The message says what to try.</summary>
public sealed class NoSolutionException : SpatialPanelException
{
    internal NoSolutionException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
