//! The geometry that the workspace's crates share, floor by floor. It is not part of the stable
//! interface, and may change in any release.

/// `src/numeric`.
pub mod numeric {
    pub use crate::numeric::*;
}

/// `src/index`.
pub mod index {
    pub use crate::index::*;
}

/// `src/messages`.
pub mod messages {
    pub use crate::messages::*;
}

/// `src/shapes`.
pub mod shapes {
    pub use crate::shapes::*;
}

/// `src/overlay`.
pub mod overlay {
    pub use crate::overlay::*;
}

/// `src/arrangement`.
pub mod arrangement {
    pub use crate::arrangement::*;
}

/// `src/domain`.
pub mod domain {
    pub use crate::domain::*;
}

/// `src/earth`.
pub mod earth {
    pub use crate::earth::*;
}
