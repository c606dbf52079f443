namespace Plastic.Hosting;

/// <summary>A class that a manager creates, in an assembly of its own.</summary>
internal interface INewClass<T> : IPlasticClassTransformation<T>
{
    ILoadedTransformation Transformation { get; }

    /// <summary>Runs the user's callback. What it throws is reported when the instantiator is created.</summary>
    void Shape(Action<IPlasticClass> transform);
}
