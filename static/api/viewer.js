{
  const viewer = document.getElementById("viewer");
  SwaggerUIBundle({
    domNode: viewer,
    url: viewer.dataset.schema,
    validatorUrl: null, // or the schema would be sent to an outside host
    defaultModelsExpandDepth: -1,
    requestInterceptor(request) {
      request.headers["X-CSRFToken"] = viewer.dataset.csrf;
      return request;
    },
  });
}
