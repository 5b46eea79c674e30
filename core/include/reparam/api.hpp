#pragma once

/// Marks what the shared libraries export. All else is hidden.
#define REPARAM_API [[gnu::visibility("default")]]
