//! The adapter, the three pipelines, and one round trip through them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use geom_core::MethodError;

const GROUP: u32 = 64;
/// Terms for each thread in one pass: far below the 65,535 turns at which lavapipe stops a loop.
const TERMS_IN_A_PASS: u32 = 8192;
/// Terms for all threads together in one submission. Windows resets a driver that takes 2 s, and
/// at some hundred operations a term this is a tenth of that on a GPU of 50 GFLOP/s.
const TERMS_IN_A_SUBMISSION: u32 = 1 << 26;

pub(super) struct Gpu {
    pub(super) name: String,
    device: wgpu::Device,
    queue: wgpu::Queue,
    layout: wgpu::BindGroupLayout,
    pipelines: [wgpu::ComputePipeline; 3],
    /// The first error or loss that the device reported. Nothing that it gives after that is
    /// trusted.
    fault: Arc<OnceLock<String>>,
}

/// One batch as the shader's words.
pub(super) struct Batch {
    /// `Settings`; the slice of terms is filled in for each pass.
    pub(super) settings: [u32; 8],
    pub(super) patches: Vec<u32>,
    pub(super) terms: Vec<u32>,
    pub(super) most_terms: u32,
    /// The best area before this batch.
    pub(super) best: i32,
}

/// What comes back: the best area, its place unless it is from before, and the cells kept.
pub(super) struct Sifted {
    pub(super) best: i32,
    pub(super) best_place: Option<usize>,
    pub(super) kept: Vec<(usize, i32)>,
}

const LOST: &str = "the GPU device was lost, as when its driver is reset";

fn failed(cause: impl std::fmt::Display) -> MethodError {
    MethodError::Failed(format!("{cause}; the method `adaptive` does the same on the CPU"))
}

impl Gpu {
    /// The process's one device.
    pub(super) fn shared() -> Result<&'static Self, MethodError> {
        static GPU: OnceLock<Result<Gpu, MethodError>> = OnceLock::new();
        GPU.get_or_init(Self::new).as_ref().map_err(Clone::clone)
    }

    fn new() -> Result<Self, MethodError> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| failed("no GPU adapter was found"))?;
        let (device, queue) =
            pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor::default()))
                .map_err(failed)?;
        // Left to itself, wgpu panics at any error.
        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (fault.clone(), fault.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            _ = on_error.set(match error {
                wgpu::Error::OutOfMemory { .. } => "the GPU is out of memory".into(),
                other => format!(
                    "the GPU failed: {}",
                    other.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
                ),
            });
        }));
        device.set_device_lost_callback(move |_, _| _ = on_loss.set(LOST.into()));
        let module = device.create_shader_module(wgpu::include_wgsl!("areas.wgsl"));
        let entry = |binding: u32| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: if binding == 0 {
                    wgpu::BufferBindingType::Uniform
                } else {
                    wgpu::BufferBindingType::Storage { read_only: binding < 3 }
                },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries: &[0, 1, 2, 3, 4, 5].map(entry),
        });
        let whole = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        });
        let pipelines = ["find_areas", "find_best", "filter_cells"].map(|name| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(name),
                layout: Some(&whole),
                module: &module,
                entry_point: Some(name),
                compilation_options: wgpu::PipelineCompilationOptions::default(),
                cache: None,
            })
        });
        let info = adapter.get_info();
        Ok(Self {
            name: format!("{} ({})", info.name, info.backend),
            device,
            queue,
            layout,
            pipelines,
            fault,
        })
    }

    fn filled(&self, words: &[u32], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let contents: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let buffer = self.blank(words.len() as u32, usage | wgpu::BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, &contents);
        buffer
    }

    fn blank(&self, words: u32, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 4 * u64::from(words),
            usage,
            mapped_at_creation: false,
        })
    }

    fn check(&self) -> Result<(), MethodError> {
        self.fault.get().map_or(Ok(()), |cause| Err(failed(cause)))
    }

    /// Submits commands, and waits for them.
    fn run(&self, encoder: wgpu::CommandEncoder) -> Result<(), MethodError> {
        self.queue.submit([encoder.finish()]);
        self.wait()
    }

    fn wait(&self) -> Result<(), MethodError> {
        self.check()?;
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(failed)?;
        self.check()
    }

    pub(super) fn sift(&self, batch: &Batch) -> Result<Sifted, MethodError> {
        self.check()?;
        // wgpu has no way but a panic to report a device that is lost while it is polled.
        let sifted = catch_unwind(AssertUnwindSafe(|| self.try_sift(batch)));
        let sifted = sifted.inspect_err(|_| _ = self.fault.set(LOST.into()));
        self.check()?;
        sifted.unwrap_or_else(|_| Err(failed(LOST)))
    }

    fn try_sift(&self, batch: &Batch) -> Result<Sifted, MethodError> {
        let [row, patches, ..] = batch.settings;
        let storage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        let buffers = [
            self.filled(&batch.patches, storage),
            self.filled(&batch.terms, storage),
            self.blank(2 * row * row * patches, storage),
            self.filled(&[batch.best as u32, u32::MAX, 0, 0], storage),
            self.blank(2 * row * row * patches, storage),
        ];
        self.check()?;
        let terms = terms_in_a_pass((row * row).next_multiple_of(GROUP) * patches);
        let slices = (0..batch.most_terms.max(1)).step_by(terms as usize).map(|first| (0, first));
        for (pipeline, first_term) in slices.chain([(1, 0), (2, 0)]) {
            let mut settings = batch.settings;
            (settings[2], settings[3]) = (first_term, terms);
            let settings = self.filled(&settings, wgpu::BufferUsages::UNIFORM);
            let bound = (0..).zip([&settings].into_iter().chain(&buffers));
            let entries: Vec<_> = bound
                .map(|(binding, buffer)| wgpu::BindGroupEntry {
                    binding,
                    resource: buffer.as_entire_binding(),
                })
                .collect();
            let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &self.layout,
                entries: &entries,
            });
            let mut encoder =
                self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
            pass.set_pipeline(&self.pipelines[pipeline]);
            pass.set_bind_group(0, &group, &[]);
            pass.dispatch_workgroups((row * row).div_ceil(GROUP), patches, 1);
            drop(pass);
            self.run(encoder)?;
        }
        let totals = self.read(&buffers[3], 4)?;
        if totals[3] > 0 {
            return Err(failed(format!("{} left edges out of {} areas", self.name, totals[3])));
        }
        let mut kept: Vec<_> = self
            .read(&buffers[4], 2 * totals[2])?
            .chunks(2)
            .map(|cell| (cell[0] as usize, cell[1] as i32))
            .collect();
        kept.sort_unstable();
        Ok(Sifted {
            best: totals[0] as i32,
            best_place: (totals[1] != u32::MAX).then_some(totals[1] as usize),
            kept,
        })
    }

    fn read(&self, buffer: &wgpu::Buffer, words: u32) -> Result<Vec<u32>, MethodError> {
        if words == 0 {
            return Ok(Vec::new());
        }
        let staging =
            self.blank(words, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, staging.size());
        self.queue.submit([encoder.finish()]);
        let (sender, receiver) = std::sync::mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        self.wait()?;
        receiver.recv().map_err(failed)?.map_err(failed)?;
        let bytes = staging.get_mapped_range(..).map_err(failed)?;
        Ok(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
    }
}

/// How many terms each of these threads takes in one pass.
fn terms_in_a_pass(threads: u32) -> u32 {
    (TERMS_IN_A_SUBMISSION / threads.max(1)).clamp(1, TERMS_IN_A_PASS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_device_or_a_buffer_too_large_is_an_error_that_names_the_cpu_method() {
        let batch = |row| Batch {
            settings: [row, 1, 0, 0, 0, 0, 0, 0],
            patches: vec![0; 6],
            terms: vec![0; 12],
            most_terms: 0,
            best: 0,
        };
        for is_lost in [true, false] {
            let Ok(gpu) = Gpu::new() else {
                return assert!(
                    std::env::var_os("DISCCOVER_REQUIRE_GPU").is_none(),
                    "no GPU adapter"
                );
            };
            assert!(gpu.sift(&batch(3)).is_ok());
            if is_lost {
                gpu.device.destroy();
            }
            let error =
                gpu.sift(&batch(if is_lost { 3 } else { 20_000 })).err().unwrap().to_string();
            assert!(error.contains("GPU") && error.contains("`adaptive`"), "{error}");
        }
    }
}
