// Offers the browser's time zone for a new term, unless the installation already has one of its own.
"use strict";

{
  const select = document.getElementById("id_time_zone");
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const untouched = select.value === "UTC" && !select.form.querySelector(".errorlist");
  if (untouched && [...select.options].some((option) => option.value === zone)) select.value = zone;
}
