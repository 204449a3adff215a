using System.Reflection;

namespace SpatialPanel.Data;

/// <summary>A public property or field of a record, read as a column.</summary>
internal sealed record RecordMember(string Name, Func<object, object?> Read)
{
    private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;

    public static RecordMember[] Of(Type type) =>
    [
        .. (type.IsInterface ? [type, .. type.GetInterfaces()] : new[] { type }).SelectMany(each => each.GetProperties(Public))
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
            .Select(property => Unwrapping(property.Name, property.PropertyType, record => property.GetValue(record, BindingFlags.DoNotWrapExceptions, null, null, null))),
        .. type.GetFields(Public).Select(field => Unwrapping(field.Name, field.FieldType, field.GetValue)),
    ];

    // F#'s None is null, and its ValueNone is the default value.
    private static RecordMember Unwrapping(string name, Type type, Func<object, object?> read)
    {
        if (type is not { Namespace: "Microsoft.FSharp.Core", Name: "FSharpOption`1" or "FSharpValueOption`1" })
        {
            return new RecordMember(name, read);
        }

        PropertyInfo content = type.GetProperty("Value")!;
        object? none = type.IsValueType ? Activator.CreateInstance(type) : null;
        return new RecordMember(name, record => read(record) is var option && Equals(option, none) ? null : content.GetValue(option));
    }
}
