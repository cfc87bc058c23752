<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android" xmlns:tools="http://schemas.android.com/tools"
    android:orientation="vertical">
    <TextView android:id="@+id/heading" tools:text="Orders" />
    <Button android:id="@+id/refresh" android:text="@string/refresh" />
    <Button android:id="@+id/export" android:text="@string/export" android:enabled="false" />
    <Button android:id="@+id/close" android:text="@string/close" />
</LinearLayout>
