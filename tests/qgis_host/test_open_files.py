"""The plugin under Windows's rule that an open file can be neither deleted nor replaced."""
import os
import threading
from pathlib import Path

import pytest
from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop

TEMPORARY = "TEMPORARY_OUTPUT"


def open_files():
    return {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}


def scratch_folders():
    return list(Path(core.QgsProcessingUtils.tempFolder()).glob("variogrid-*"))


@pytest.fixture
def windows_rule(processing, monkeypatch):
    """Python may delete no file that this process has open, and the engine may be given leave to replace none."""
    from variogrid.host import engine
    unlink, give_leave = os.unlink, engine._Conversation._give_leave

    def unlink_unless_open(path, *, dir_fd=None):
        folder = os.getcwd() if dir_fd is None else f"/proc/self/fd/{dir_fd}"
        if os.path.realpath(os.path.join(folder, path)) in open_files():
            raise PermissionError(13, "The file is being used by another process", path)
        unlink(path, dir_fd=dir_fd)

    def give_leave_if_all_is_closed(conversation):
        release = conversation.holder.release

        def release_and_look():
            release()
            assert not [path for path in open_files() if path.startswith(os.getcwd() + "/")]

        conversation.holder.release = release_and_look
        give_leave(conversation)

    monkeypatch.setattr(os, "unlink", unlink_unless_open)
    monkeypatch.setattr(engine._Conversation, "_give_leave", give_leave_if_all_is_closed)


def values(layer, field, **more):
    return {"INPUT": layer, "FIELD": field, "CELL_SIZE": 100, "POWER": 2, **more}


def in_the_background(parameters):
    """As a dialog runs it: on a worker thread, while the main one goes on."""
    algorithm = core.QgsApplication.processingRegistry().createAlgorithmById("variogrid:idw")
    context, feedback, loop = core.QgsProcessingContext(), core.QgsProcessingFeedback(), QEventLoop()
    context.setProject(core.QgsProject.instance())
    task, outcomes = core.QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback), []
    task.executed.connect(lambda succeeded, _: (outcomes.append(succeeded), loop.quit()))
    core.QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert outcomes == [True], feedback.textLog()


def top_of_legend(layer):
    if isinstance(layer, core.QgsRasterLayer):
        return layer.renderer().classificationMax()
    return layer.renderer().ranges()[-1].upperValue()


def draw(layers):
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setExtent(layers[0].extent())
    settings.setOutputSize(core.QgsRectangle(0, 0, 50, 50).toRectF().size().toSize())
    job = core.QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()


@pytest.mark.parametrize("where", ["main thread", "background"])
def test_vector_and_table_outputs_leave_no_scratch_folder(processing, meuse, windows_rule, where):
    outputs = {"AT": meuse, "AT_OUTPUT": TEMPORARY, "RESIDUALS": TEMPORARY}
    if where == "background":
        in_the_background(values(meuse, "zinc", **outputs))
        QCoreApplication.processEvents()
    assert len(processing.run("variogrid:idw", values(meuse, "zinc", **outputs))["RESIDUALS"]) == 155
    assert not scratch_folders()


def test_a_file_that_stays_open_fails_no_run_and_goes_with_the_next(processing, windows_rule):
    from variogrid.host.scratch import scratch_folder
    with scratch_folder() as folder:
        held = open(folder / "held", "w")
    assert folder.exists()
    held.close()
    with scratch_folder():
        pass
    assert not folder.exists()


def test_a_cancel_leaves_nothing_although_it_is_a_hard_kill(processing, meuse, feedback, windows_rule):
    def cancel_once_it_writes():
        while not list(Path().glob(".variogrid-partial-*/map.tif")):
            threading.Event().wait(0.02)
        feedback.cancel()

    threading.Thread(target=cancel_once_it_writes, daemon=True).start()
    parameters = values(meuse, "zinc", CELL_SIZE=0.1, OUTPUT="map.tif", RESIDUALS=TEMPORARY)
    assert not processing.run("variogrid:idw", parameters, feedback=feedback)
    assert not os.listdir()
    assert not scratch_folders()


@pytest.mark.parametrize("where", ["main thread", "background"])
@pytest.mark.parametrize("raster, vector", [("map.tif", "errors.gpkg"), ("map.asc", "errors.shp")])
def test_running_again_onto_loaded_files_renews_them(processing, meuse, windows_rule, raster, vector, where):
    project = core.QgsProject.instance()
    outputs = {"OUTPUT": os.path.abspath(raster), "RESIDUALS": os.path.abspath(vector)}
    processing.runAndLoadResults("variogrid:idw", values(meuse, "zinc", **outputs))
    layers = [layer for layer in project.mapLayers().values() if layer != meuse]
    assert [top_of_legend(layer) > 500 for layer in layers] == [True, True]
    draw(layers)

    if where == "background":
        in_the_background(values(meuse, "cadmium", **outputs))
    else:
        processing.runAndLoadResults("variogrid:idw", values(meuse, "cadmium", **outputs))
    assert len(project.layerTreeRoot().findLayers()) == 3
    for layer in layers:
        assert layer.isValid()
        assert 1 < top_of_legend(layer) < 20
        assert layer.crs() == meuse.crs()
        assert os.path.dirname(layer.source()) == os.getcwd()


def test_running_again_onto_a_file_for_each_date_lets_go_of_them_all(processing, meuse, windows_rule):
    # The classes of soil stand for three years.
    year = meuse.fields().field("soil")
    year.setName("year")
    meuse.addExpressionField("2000 + soil", year)
    outputs = {"GROUP_BY": "year", "OUTPUT": os.path.abspath("map_{name}.tif")}
    processing.runAndLoadResults("variogrid:idw", values(meuse, "zinc", **outputs))
    layer, = (layer for layer in core.QgsProject.instance().mapLayers().values() if layer != meuse)
    draw([layer])
    meuse.setSubsetString("soil < 3")
    in_the_background(values(meuse, "zinc", **outputs))
    assert layer.isValid() and layer.bandCount() == 2


def test_a_failed_run_leaves_a_loaded_file_and_its_style(processing, meuse):
    processing.runAndLoadResults("variogrid:idw", values(meuse, "zinc", OUTPUT=os.path.abspath("map.tif")))
    layer = next(layer for layer in core.QgsProject.instance().mapLayers().values() if layer != meuse)
    top = top_of_legend(layer)
    with pytest.raises(core.QgsProcessingException, match="Cell size"):
        processing.run("variogrid:idw", values(meuse, "cadmium", CELL_SIZE=1e-5, OUTPUT="map.tif"))
    assert layer.isValid()
    assert top_of_legend(layer) == top


def test_a_layer_that_is_being_edited_is_not_replaced(processing, meuse):
    processing.run("variogrid:idw", values(meuse, "zinc", RESIDUALS="errors.gpkg"))
    layer = core.QgsProject.instance().addMapLayer(core.QgsVectorLayer("errors.gpkg", "errors"))
    layer.startEditing()
    with pytest.raises(core.QgsProcessingException, match="“errors” is being edited"):
        processing.run("variogrid:idw", values(meuse, "zinc", RESIDUALS="errors.gpkg"))
    layer.rollBack()
