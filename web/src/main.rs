fn main() {
    yew::Renderer::<mapsynth_web::frame::Root>::new().render();
}
