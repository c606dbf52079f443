namespace Plastic.Extensibility;

/// <summary>Where a <see cref="SourceBody"/> runs.</summary>
public enum SourceRole
{
    /// <summary>In place of the method's body, as <see cref="IPlasticMethod.ChangeImplementation"/>.</summary>
    Implementation,

    /// <summary>As <see cref="IPlasticMethod.InsertBefore"/>.</summary>
    Before,

    /// <summary>As <see cref="IPlasticMethod.InsertAfter"/>.</summary>
    After,

    /// <summary>As <see cref="IPlasticMethod.AddCatch"/>.</summary>
    Catch,

    /// <summary>Once per object, after the base constructor and before the rest of the class's own.</summary>
    Construction,
}
